package org.polarflip.io.read;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.receiver.FrameSource;
import org.polarflip.util.Pacer;

/** The frames of recordings in any format, one recording after the other, in constant memory. */
public final class Recordings implements FrameSource {
  private final List<RecordingFile> files;
  private final ReadHints hints;
  private final double[] relativeRates;
  private final Supplier<Framer> framers;
  private final AtomicLong bytesRead = new AtomicLong();
  private final long totalBytes;
  private FrameSource source;
  private boolean allDeclareSampleType = true;
  private boolean allHaveSampleRate = true;
  private volatile double sampleRate;

  private Recordings(
      List<Path> paths,
      @Nullable SampleType format,
      @Nullable String syncTag,
      Supplier<Framer> framers) {
    this.framers = framers;
    files = paths.stream().map(RecordingFile::new).toList();
    relativeRates = new double[files.size()];
    Framer first = framers.get();
    hints =
        new ReadHints(
            format, first.inputLength(), first.frameSymbols(), first.partsChosen(), syncTag);
    files.forEach(this::check);
    boolean piped = files.stream().anyMatch(RecordingFile::isPipe);
    totalBytes = piped ? -1 : files.stream().mapToLong(RecordingFile::size).sum();
    source = piped ? new BackgroundSource(new OneAfterAnother(first)) : new OneAfterAnother(first);
  }

  /**
   * Checks that every file can be read, before any is decoded.
   *
   * @param paths {@code -} is standard input
   * @param format the sample type of files that do not tell; null for that of the name, or f32
   * @param framers makes a framer for each file, so that no frame spans two
   */
  public static Recordings open(
      List<Path> paths, @Nullable SampleType format, Supplier<Framer> framers) {
    return open(paths, format, null, framers);
  }

  /**
   * The same for framers that cut at a tag. A File Meta reader needs its key, since that format
   * does not always show a tag that repeats.
   */
  public static Recordings open(
      List<Path> paths,
      @Nullable SampleType format,
      @Nullable String syncTag,
      Supplier<Framer> framers) {
    if (paths.stream().filter(path -> path.toString().equals("-")).count() > 1) {
      throw new BadInputException("standard input can be read only once; give - once");
    }
    return new Recordings(paths, format, syncTag, framers);
  }

  /** The files that belong to a recording: its data, and its metadata or headers. */
  public static List<Path> filesOf(Path recording) {
    return new RecordingFile(recording).parts();
  }

  private void check(RecordingFile file) {
    if (file.isPipe()) {
      allDeclareSampleType = false;
      allHaveSampleRate = false;
      return;
    }
    try (RecordingFile.Reader reader = file.open(hints, new AtomicLong())) {
      allDeclareSampleType &= reader.recording().declaresSampleType();
      allHaveSampleRate &= reader.recording().sampleRate() > 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Hands out this many frames a second. Call it before the first poll. */
  public Recordings paced(double framesPerSecond) {
    source = new PacedSource(source, new Pacer(), frame -> 1 / framesPerSecond);
    return this;
  }

  /** Hands out frames at the sample rate that the files give. Call it before the first poll. */
  public Recordings pacedAsRecorded() {
    if (!allHaveSampleRate) {
      throw new BadInputException(
          "--rate recorded needs the sample rate from SigMF or File Meta, which a recording lacks; give frames a second");
    }
    for (int i = 0; i < files.size(); i++) {
      try (RecordingFile.Reader reader = files.get(i).open(hints, new AtomicLong())) {
        relativeRates[i] = reader.recording().findRelativeRate();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    source = new PacedSource(source, new Pacer(), PacedSource.atSampleRate(this::sampleRate));
    return this;
  }

  /** The values a second that {@link #pacedAsRecorded} keeps to at present. */
  double sampleRate() {
    return sampleRate;
  }

  /** The size of all files on disk; -1 if one is a pipe. */
  public long totalBytes() {
    return totalBytes;
  }

  /** How much of that has been read. Any thread may ask. */
  public long bytesRead() {
    return bytesRead.get();
  }

  /** Whether every file declares its own sample type. */
  public boolean allDeclareSampleType() {
    return allDeclareSampleType;
  }

  @Override
  public boolean poll(FrameIntake intake) throws IOException {
    return source.poll(intake);
  }

  @Override
  public void flush(FrameIntake intake) throws IOException {
    source.flush(intake);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  private final class OneAfterAnother implements FrameSource {
    private final FileNotices notices = new FileNotices();
    private Framer framer;
    private RecordingFile.@Nullable Reader reader;
    private int next;

    OneAfterAnother(Framer first) {
      framer = first;
    }

    @Override
    public boolean poll(FrameIntake intake) throws IOException {
      if (reader == null) {
        if (next == files.size()) {
          notices.finish(intake);
          return false;
        }
        framer = next == 0 ? framer : framers.get();
        reader = files.get(next++).open(hints, bytesRead);
        notices.nextFile();
        if (reader.recording().evidentlyQpsk()) {
          framer.assuming(ComplexParts.IQ);
        }
        if (reader.recording().complex()) {
          framer.complex(intake);
        }
      }
      Recording recording = reader.recording();
      if (recording.sampleRate() > 0) {
        sampleRate =
            recording.sampleRate()
                * framer.softValuesPerNumber()
                * (recording.rateIsFinal() ? 1 : relativeRates[next - 1]);
      }
      if (!reader.read(framer, notices.before(intake))) {
        close();
      }
      return true;
    }

    @Override
    public void flush(FrameIntake intake) {
      if (reader != null) {
        framer.end(intake);
      }
      notices.finish(intake);
    }

    @Override
    public void close() throws IOException {
      if (reader != null) {
        reader.close();
        reader = null;
      }
    }
  }
}
