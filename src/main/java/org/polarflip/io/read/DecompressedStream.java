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
 * What any unpacker gives, with its failures in one form: an EOFException for a file that is cut
 * short, and a refusal for one that is damaged. It never says that bytes are available: a buffered
 * reader would read on, and lose what it has if that throws.
 */
public final class DecompressedStream extends InputStream {
  public interface Unpacker {
    InputStream open(InputStream packed) throws IOException;
  }

  private final String name;
  private final String tool;
  private final InputStream content;
  private boolean packedEnded;

  public DecompressedStream(String name, String tool, InputStream packed, Unpacker unpacker)
      throws IOException {
    this.name = name;
    this.tool = tool;
    try {
      content =
          unpacker.open(
              new FilterInputStream(packed) {
                @Override
                public int read(byte[] buffer, int offset, int length) throws IOException {
                  int count = in.read(buffer, offset, length);
                  packedEnded |= count < 0;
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

  /** The exception for a cut. Any other failure is refused here. */
  private EOFException cutShort(IOException cause) {
    if (cause instanceof MemoryLimitException) {
      throw new BadInputException(
          name + " needs more memory to unpack than there is; unpack it with xz -d", cause);
    }
    if (cause instanceof EOFException || (packedEnded && !(cause instanceof ZipException))) {
      return new EOFException("it is cut short");
    }
    throw RecordingErrors.damaged(name, tool + " says " + FileErrors.reason(cause));
  }

  @Override
  public void close() throws IOException {
    content.close();
  }
}
