package org.polarflip.file;

import java.io.IOException;
import java.io.InputStream;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;

/** Values and nothing else: a whole file, or the stretches of data in another format. */
final class RawRecording implements Recording {
  /** Enough for a full batch of frames, and little enough to stay in the cache. */
  static final int CHUNK_VALUES = 1 << 16;

  private final InputStream in;
  private final SampleType type;
  private final byte[] chunk;

  RawRecording(InputStream in, SampleType type) {
    this.in = in;
    this.type = type;
    chunk = new byte[CHUNK_VALUES * type.bytes()];
  }

  @Override
  public boolean read(Framer framer, FrameIntake intake) throws IOException {
    return copy(Long.MAX_VALUE, framer, intake) >= 0;
  }

  /** Gives the framer one chunk of at most this many bytes; returns how many, or -1 at the end. */
  int copy(long mostBytes, Framer framer, FrameIntake intake) throws IOException {
    int count = in.read(chunk, 0, (int) Math.min(mostBytes, chunk.length));
    if (count > 0) {
      framer.push(type, chunk, 0, count, intake);
    }
    return count;
  }

  @Override
  public boolean complex() {
    return type.isComplex();
  }

  @Override
  public boolean typed() {
    return false;
  }
}
