package org.polarflip.io.read;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;
import org.polarflip.BadInputException;
import org.polarflip.util.FileErrors;
import org.tukaani.xz.MemoryLimitException;

/**
 * The output of any decompressor, with its failures in one form: an EOFException for a file that is
 * cut short, and a BadInputException for one that is damaged. It never says that bytes are
 * available, because a buffered reader would then read on, and lose what it has if that throws.
 */
public final class DecompressedStream extends InputStream {
  public interface Decompressor {
    InputStream open(InputStream compressed) throws IOException;
  }

  private final String name;
  private final String tool;
  private final InputStream content;
  private boolean inputEnded;

  public DecompressedStream(
      String name, String tool, InputStream compressed, Decompressor decompressor)
      throws IOException {
    this.name = name;
    this.tool = tool;
    try {
      content =
          decompressor.open(
              new FilterInputStream(compressed) {
                @Override
                public int read(byte[] buffer, int offset, int length) throws IOException {
                  int count = in.read(buffer, offset, length);
                  inputEnded |= count < 0;
                  return count;
                }
              });
    } catch (IOException e) {
      throw cutShort(e);
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    try {
      return content.read(buffer, offset, length);
    } catch (IOException e) {
      throw cutShort(e);
    }
  }

  /**
   * The exception for a file that is cut short. For any other failure, this throws a
   * BadInputException.
   */
  private EOFException cutShort(IOException cause) {
    if (cause instanceof MemoryLimitException) {
      throw new BadInputException(
          name + " needs more memory to unpack than there is; unpack it with xz -d", cause);
    }
    if (cause instanceof EOFException || (inputEnded && !(cause instanceof ZipException))) {
      return new EOFException("it is cut short");
    }
    throw RecordingErrors.damaged(name, tool + " says " + FileErrors.reason(cause));
  }

  @Override
  public void close() throws IOException {
    content.close();
  }
}
