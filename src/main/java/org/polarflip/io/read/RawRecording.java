package org.polarflip.io.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;

/** Samples with no header: a whole file, or the stretches of data within another format. */
public final class RawRecording implements Recording {
  /** Enough for a full batch of frames, and little enough to stay in the cache. */
  public static final int CHUNK_VALUES = 1 << 16;

  private final InputStream in;
  private final SampleType type;
  private byte[] chunk = {};

  public RawRecording(InputStream in, SampleType type) {
    this.in = in;
    this.type = type;
  }

  @Override
  public boolean read(Framer framer, FrameIntake intake) throws IOException {
    return copy(Long.MAX_VALUE, framer, intake) >= 0;
  }

  /** Gives the framer one chunk of at most this many bytes; returns how many, or -1 at the end. */
  public int copy(long mostBytes, Framer framer, FrameIntake intake) throws IOException {
    int chunkBytes = CHUNK_VALUES * type.bytes();
    int wanted = (int) Math.min(mostBytes, chunkBytes);
    if (in instanceof PlainFile file && wanted > 0) {
      return copyFrom(file, wanted, framer, intake);
    }
    chunk = chunk.length == 0 ? new byte[chunkBytes] : chunk;
    int count = in.read(chunk, 0, wanted);
    if (count > 0) {
      framer.push(type, chunk, 0, count, intake);
    }
    return count;
  }

  private int copyFrom(PlainFile file, int wanted, Framer framer, FrameIntake intake)
      throws IOException {
    int count = 0;
    while (count < wanted) {
      ByteBuffer piece = file.next(wanted - count);
      if (!piece.hasRemaining()) {
        break;
      }
      count += piece.remaining();
      framer.push(type, piece, intake);
    }
    return count > 0 ? count : -1;
  }

  @Override
  public boolean complex() {
    return type.isComplex();
  }

  @Override
  public boolean declaresSampleType() {
    return false;
  }
}
