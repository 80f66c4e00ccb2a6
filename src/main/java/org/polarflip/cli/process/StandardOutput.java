package org.polarflip.cli.process;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine;

/**
 * The process's own standard output. Results go around the writer, which would hide why a write
 * failed and cannot carry bytes.
 */
public final class StandardOutput extends PrintWriter {
  /** S_IFMT: the bits of a Unix file mode that hold its type. */
  private static final int FILE_TYPE = 0xF000;

  /** S_IFIFO. */
  private static final int PIPE = 0x1000;

  public StandardOutput() {
    super(System.out, true, StandardCharsets.UTF_8);
  }

  /** The reader has had enough, as {@code head} does. That is no error. */
  static final class ReaderGoneException extends IOException {
    private static final long serialVersionUID = 1;

    private ReaderGoneException(IOException cause) {
      super("standard output was closed", cause);
    }
  }

  /** For UTF-8 text: the command's writer if it has been given its own, as in a test. */
  public static OutputStream forText(CommandLine command) {
    PrintWriter writer = command.getOut();
    if (writer instanceof StandardOutput) {
      return forBytes();
    }
    return new Stream() {
      @Override
      public void write(byte[] bytes, int offset, int length) {
        writer.write(new String(bytes, offset, length, StandardCharsets.UTF_8));
        writer.flush();
      }
    };
  }

  public static OutputStream forBytes() {
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    return new Stream() {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
          out.write(bytes, offset, length);
        } catch (IOException e) {
          throw String.valueOf(e.getMessage()).contains("pipe") || isPipe()
              ? new ReaderGoneException(e)
              : e;
        }
      }
    };
  }

  public static boolean readerIsGone(IOException failure) {
    return failure instanceof ReaderGoneException
        || failure.getCause() instanceof ReaderGoneException;
  }

  /** The system's message for a broken pipe may be in any language. */
  private static boolean isPipe() {
    try {
      return ((int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE) == PIPE;
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  /** Closing it leaves standard output open. */
  private abstract static class Stream extends OutputStream {
    @Override
    public abstract void write(byte[] bytes, int offset, int length) throws IOException;

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }
  }
}
