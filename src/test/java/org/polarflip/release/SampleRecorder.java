package org.polarflip.release;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.polarflip.proto.v1.LlrBatch;
import org.polarflip.proto.v1.LlrFrame;

/** Feeds {@code receive --record} with noisy frames in three forms, and keeps what replay gives. */
final class SampleRecorder {
  private static final String CODE = "-N=128 -K=48";
  private static final String SYNC_WORD = "--sync-word=034776C7272895B0";
  private static final String POSITIONS = "[7,11,13,14,15,19,21,22,23,25,26,27,28,29,30,31]";
  private static final String FROZEN = "[0,1,2,3,4,5,6,8,9,10,12,16,17,18,20,24]";

  private static final String LISTED = "[31,30,29,27,23,15,28,26,25,22,21,14,19,13,11,7]";
  private static final String FROZEN_VALUES = "[0,1,1,0,0,1,1,0,0,1,1,0,0,1,1,0]";
  private static final String MAP =
      IntStream.range(0, 40).map(i -> 7 * i % 32).boxed().toList().toString().replace(" ", "");

  private record Sender(String link, int frames, double ebN0Db, String code, String decoder) {}

  /** Together they use every key that a link may have. */
  private static final List<Sender> SENDERS =
      List.of(
          new Sender("", 24, 2.5, CODE, "-T=20"),
          new Sender(
              "si",
              4,
              4.5,
              "--preset=nr-pdcch -K=39 -E=108 --rnti=[0xFFFF,0x4601] --scrambling-id=500 --scrambling-rnti=7",
              "-T=30"),
          new Sender("mib", 2, 5, "--preset=nr-pbch --cell-id=500 --ssb-index=2 --lmax=8", "-T=10"),
          new Sender(
              "list",
              6,
              3.5,
              CODE
                  + " --construction=bec --design-snr=1.5 --systematic --lsb-first --bit-order=reversed --positive=one --crc=ccitt",
              "--decoder=scl --list-size=4"),
          new Sender(
              "exact",
              2,
              9,
              "-N=32 -K=8 --crc=crc8 --info-set=" + POSITIONS,
              "-T=3 --engine=reference --check-node=exact --alpha=0.3 --llr-scale=1 --max-order=2"),
          new Sender(
              "bare",
              2,
              9,
              "-N=32 -K=8 --crc=crc8 --frozen-set=" + FROZEN,
              "-T=3 --guard=off --polarity=either"),
          new Sender(
              "short",
              6,
              3,
              "-N=128 -K=32 -E=96 --shorten=last --interleaver=random:3 --scrambler=ccsds --whitening=xorshift32",
              "--rescue=level,list"),
          new Sender(
              "punctured",
              4,
              4,
              CODE + " -E=112 --puncture=first --interleaver=random",
              "--decoder=scl --list-size=4 --list-engine=reference"),
          new Sender(
              "mapped",
              2,
              9,
              "-N=32 -K=8 --crc=crc8 --fill-order=listed --info-set=%s --frozen-values=%s --position-map=%s"
                  .formatted(LISTED, FROZEN_VALUES, MAP),
              "-T=3"),
          new Sender("uci", 2, 6, "--preset=nr-uci -K=32 -E=96 --rate-recovered", "-T=10"),
          new Sender(
              "pucch",
              2,
              8,
              "--preset=nr-uci -K=24 -E=96 --scrambling-id=77 --scrambling-rnti=5",
              "-T=10"),
          new Sender(
              "downlink",
              2,
              8,
              "--preset=nr-downlink -K=30 -E=124 --crc=nr-crc16 --rnti=9",
              "-T=10"),
          new Sender("marked", 2, 8, CODE + " --padding=marked", "-T=10"));

  private static final String METADATA =
      """
      metadata { key: "locked" value { bool_value: true } }
      metadata { key: "bin" value { int_value: -7 } }
      metadata { key: "count" value { uint_value: 18446744073709551615 } }
      metadata { key: "gain" value { double_value: 1.25 } }
      metadata { key: "floor" value { double_value: -inf } }
      metadata { key: "site" value { string_value: "Troms\\303\\270 \\"north\\"" } }
      metadata { key: "raw" value { bytes_value: "\\000\\377" } }
      metadata { key: "tap" value { complex_value { real: 0.5 imag: -2 } } }
      metadata { key: "nothing" value { } }
      metadata { key: "pair" value { list_value { values { int_value: 1 } values { string_value: "a" } } } }
      metadata { key: "nested" value { map_value { values { key: "$x" value { int_value: 3 } } } } }
      """;

  private final Path stored;
  private final Path scratch;
  private final Set<String> sent = new HashSet<>(Set.of(""));
  private int signals;

  SampleRecorder(Path stored, Path scratch) {
    this.stored = stored;
    this.scratch = scratch;
  }

  void recordAll() throws Exception {
    recordLinks();
    recordTags();
    recordSyncWord();
    recordControlChange();
    recordRotatedParts();
    recordSymbols(
        "carrier", "--preset=robust --modulation=16qam --carrier=search --max-offset=0.02", 0.013);
    recordSymbols("points", SYNC_WORD + " --constellation=[1,0,0,1,0,-1,-1,0] --padding=marked", 0);
    for (String name : new StoredSamples(stored, scratch).recordings()) {
      StoredSamples.replay(stored.resolve(name + StoredSamples.META), stored.resolve(name));
      // A later release may correct a wrong payload, so none must be kept as a promise.
      for (JsonNode frame :
          DocumentSurface.objects(Files.readString(stored.resolve(name + ".jsonl")))) {
        if (!sent.contains(frame.path("payload").asText())) {
          throw new IllegalStateException(name + " has a wrong payload; change its SNR: " + frame);
        }
      }
    }
  }

  private void recordLinks() throws Exception {
    StringBuilder profile = new StringBuilder("version = 1\n");
    LlrBatch.Builder batch = LlrBatch.newBuilder();
    for (Sender sender : SENDERS) {
      profile.append(sender.link().isEmpty() ? "" : "\n[links." + sender.link() + "]\n");
      profile.append(CallList.toml(Invocation.words(sender.code() + " " + sender.decoder())));
      for (float[] values : transmit(sender.code(), sender.frames(), sender.ebN0Db())) {
        long id = 100 + batch.getFramesCount();
        LlrFrame.Builder frame = batch.addFramesBuilder().setLink(sender.link());
        frame.setId(id).setTimeNanos(1_800_000_000_000_000_000L + id);
        int sign = sender.link().equals("bare") ? -1 : 1;
        for (float value : values) {
          frame.addSoftBits(sign * value);
        }
      }
    }
    TextFormat.merge(METADATA, batch.getFramesBuilder(0));
    batch.addFramesBuilder().addAllSoftBits(Collections.nCopies(128, 0f));
    Path file = Files.writeString(stored.resolve("links.toml"), profile);
    try (Reception reception =
        new Reception("--config", file, "--record", stored.resolve("links"))) {
      reception.send(batch.build());
      reception.finishAfter(batch.getFramesCount());
    }
  }

  /** A stream with Pass Tags, a gap and a restart. It names no T, as most recordings do not. */
  private void recordTags() throws Exception {
    List<float[]> frames = transmit(CODE, 16, 2);
    try (Reception reception =
        new Reception(
            CODE + " --sync-tag start --in-form tagged --vlen 1 --record",
            stored.resolve("tags"))) {
      long offset = 0;
      for (int i = 0; i < frames.size(); i++) {
        offset = i == 12 ? 0 : i == 6 ? offset + 1000 : offset;
        reception.send(tagged(offset, i, frames.get(i)));
        offset += frames.get(i).length;
      }
      reception.finishAfter(frames.size());
    }
  }

  /** A message of a GNU Radio sink. The header is little-endian, and its PMTs are big-endian. */
  private static byte[] tagged(long offset, int number, float[] values) {
    List<ByteBuffer> tags =
        List.of(
            symbol("start").put((byte) 3).putInt(number),
            symbol("rx_freq").put((byte) 4).putDouble(433.92e6),
            symbol("rx_time")
                .put((byte) 12)
                .putInt(2)
                .put((byte) 11)
                .putLong(1_800_000_000L + number)
                .put((byte) 4)
                .putDouble(0.25));
    ByteBuffer message = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
    message.putShort((short) 0x5FF0).put((byte) 1).putLong(offset).putLong(tags.size());
    tags.forEach(tag -> message.putLong(offset).put(tag.flip()).put(symbol("source").flip()));
    for (float value : values) {
      message.putFloat(value);
    }
    byte[] bytes = new byte[message.position()];
    message.flip().get(bytes);
    return bytes;
  }

  private static ByteBuffer symbol(String name) {
    return ByteBuffer.allocate(64)
        .put((byte) 2)
        .putShort((short) name.length())
        .put(name.getBytes(US_ASCII));
  }

  /** A plain stream of QPSK whose carrier turns by a quarter every few frames. */
  private void recordSyncWord() throws Exception {
    List<float[]> frames = transmit(CODE + " " + SYNC_WORD, 12, 4);
    ByteBuffer stream =
        ByteBuffer.allocate(frames.size() * frames.get(0).length * Float.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < frames.size(); i++) {
      float[] values = frames.get(i);
      int cos = new int[] {1, 0, -1, 0}[i / 3];
      int sin = new int[] {0, 1, 0, -1}[i / 3];
      for (int at = 0; at < values.length; at += 2) {
        stream.putFloat(cos * values[at] - sin * values[at + 1]);
        stream.putFloat(sin * values[at] + cos * values[at + 1]);
      }
    }
    try (Reception reception =
        new Reception(
            CODE
                + " "
                + SYNC_WORD
                + " -T 20 --qpsk --sync-threshold 0.55 --in-form stream --record",
            stored.resolve("sync"))) {
      reception.send(stream.array());
      reception.finishAfter(frames.size() / 2);
    }
  }

  /** Complex symbols, and a lower T from the middle on. */
  private void recordControlChange() throws Exception {
    List<float[]> frames = transmit(CODE, 12, 2.5);
    try (Reception reception =
        new Reception(
            CODE
                + " --format cf32 --complex iq --align fixed --in-form stream"
                + " --control tcp://127.0.0.1:* --record",
            stored.resolve("control"))) {
      reception.send(bytes(frames.subList(0, 6)));
      reception.awaitResults(6);
      Invocation.output("control -T 2 --timeout 3min", reception.controlAddress());
      reception.send(bytes(frames.subList(6, 12)));
      reception.finishAfter(frames.size());
    }
  }

  /** Under a cap, so that the parts are listed. Each edge between two parts cuts a frame. */
  private void recordRotatedParts() throws Exception {
    byte[] stream = bytes(transmit(CODE + " " + SYNC_WORD, 12, 4));
    try (Reception reception =
        new Reception(
            CODE
                + " "
                + SYNC_WORD
                + " --sync-mirror off --in-form stream --rotate-size 4kB --max-total 1MB --record",
            stored.resolve(StoredSamples.ROTATED))) {
      for (int at = 0; at < stream.length; at += 1000) {
        reception.send(Arrays.copyOfRange(stream, at, Math.min(at + 1000, stream.length)));
      }
      reception.finishAfter(11);
    }
  }

  /** Strong symbols on a carrier with this offset, in cycles a symbol. */
  private void recordSymbols(String name, String link, double offset) throws Exception {
    List<float[]> frames = transmit(CODE + " " + link, 6, 12);
    for (float[] frame : frames) {
      for (int i = 0; i < frame.length; i += 2) {
        double cos = StrictMath.cos(Math.PI * offset * i);
        double sin = StrictMath.sin(Math.PI * offset * i);
        float inPhase = frame[i];
        frame[i] = (float) (inPhase * cos - frame[i + 1] * sin);
        frame[i + 1] = (float) (inPhase * sin + frame[i + 1] * cos);
      }
    }
    Path profile = stored.resolve(name + ".toml");
    Files.writeString(profile, CallList.toml(Invocation.words(CODE + " " + link)));
    try (Reception reception =
        new Reception("--in-form stream --config", profile, "--record", stored.resolve(name))) {
      reception.send(bytes(frames));
      reception.finishAfter(frames.size());
    }
  }

  private static byte[] bytes(List<float[]> frames) {
    ByteBuffer bytes =
        ByteBuffer.allocate(frames.size() * frames.get(0).length * Float.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    FloatBuffer values = bytes.asFloatBuffer();
    frames.forEach(values::put);
    return bytes.array();
  }

  private List<float[]> transmit(String code, int count, double ebN0Db) throws IOException {
    Path stem = scratch.resolve("signal" + ++signals);
    Files.writeString(Path.of(stem + ".toml"), CallList.toml(Invocation.words(code)));
    Invocation.output(
        "transmit --frames %d --snr %s --seed %d".formatted(count, ebN0Db, signals),
        "--config=" + stem + ".toml",
        "--out=" + stem + ".f32",
        "--sent=" + stem + ".hex");
    sent.addAll(Files.readAllLines(Path.of(stem + ".hex")));
    FloatBuffer values =
        ByteBuffer.wrap(Files.readAllBytes(Path.of(stem + ".f32")))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer();
    List<float[]> frames = new ArrayList<>();
    while (values.hasRemaining()) {
      float[] frame = new float[values.capacity() / count];
      values.get(frame);
      frames.add(frame);
    }
    return frames;
  }
}
