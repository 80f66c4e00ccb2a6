package org.polarflip.io.zmq;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.code.Construction;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Scheme;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.LlrBatchWriter;
import org.polarflip.io.format.ResultMessages;
import org.polarflip.io.format.pmt.Pdu;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.io.read.Recordings;
import org.polarflip.io.write.Outputs;
import org.polarflip.io.write.Rotation;
import org.polarflip.io.write.RunFiles;
import org.polarflip.receiver.FrameSource;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Receiver;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

/** Generated PMTs of every type go each way that metadata can, and GNU Radio judges the result. */
class GnuRadioValuesIT {
  private static final int LENGTH = 256;
  private static final HexFormat HEX = HexFormat.of();
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  @Test
  void everyValueComesBackAsItWasSent() throws Exception {
    Needs.pythonModule("gnuradio");
    try (Child judge =
        Child.start(Needs.PYTHON, "src/test/python/gnuradio_values.py", folder.toString())) {
      judge.awaitOut("block agrees");
      List<SoftFrame> frames = new ArrayList<>();
      for (String line : Files.readAllLines(folder.resolve("pdus.hex"))) {
        frames.add(Pdu.read(HEX.parseHex(line), null).frame());
      }
      Framer framer = Framer.backToBack(LENGTH);
      try (Outputs outputs = new Outputs(new RunFiles(), Rotation.NONE, line -> {})) {
        outputs.addRecording(folder.resolve("pdus"), framer, JSON.createObjectNode(), Map::of);
        outputs.begin();
        frames.forEach(frame -> framer.frame(frame, ignored -> {}));
      }
      submit(judge, "oversized", List.of(HEX.formatHex(Pmt.pdu(oversized(), new byte[1]))));
      check(judge, "pdu", sourceOf(frames));
      check(judge, "protobuf", sourceOf(LentMessages.llrFrames(LlrBatchWriter.write(frames))));
      for (String recording : List.of("tags", "pdus")) {
        Path meta = folder.resolve(recording + ".sigmf-meta");
        try (Recordings replay =
            Recordings.open(List.of(meta), null, () -> Framer.backToBack(LENGTH))) {
          check(judge, "recorded-" + recording, replay);
        }
        assertEquals(Set.of(), forbiddenNames(JSON.readTree(meta.toFile()).path("annotations")));
      }
    }
  }

  /** What many tags, or a sender that is not GNU Radio, can give a frame. */
  private static Map<String, Object> oversized() {
    Map<String, Object> metadata = new LinkedHashMap<>();
    for (long i = 0; i < 10_000; i++) {
      metadata.put("key" + i, i);
    }
    metadata.put("dict", Map.copyOf(metadata));
    metadata.put("tuple", Collections.nCopies(200_000, true));
    return metadata;
  }

  private static FrameSource sourceOf(List<SoftFrame> frames) {
    return intake -> {
      frames.forEach(intake::frame);
      return false;
    };
  }

  private void check(Child judge, String route, FrameSource source) throws IOException {
    PolarCode code =
        PolarCode.builder(LENGTH, 128)
            .construction(Construction.BEC, 0)
            .bitReversed(true)
            .positiveIsOne(true)
            .build();
    Link link = new Link("", Scheme.of(code), DecoderSettings.defaults(), ReferenceEngine.minSum());
    List<String> pdus = new ArrayList<>();
    Receiver.builder(link)
        .build()
        .run(
            source,
            results -> results.forEach(r -> pdus.add(HEX.formatHex(ResultMessages.pdu(r)))));
    submit(judge, route, pdus);
  }

  private void submit(Child judge, String route, List<String> pdus) throws IOException {
    Files.write(folder.resolve(route), pdus);
    judge.process().getOutputStream().write((route + "\n").getBytes(UTF_8));
    judge.process().getOutputStream().flush();
    judge.awaitOut(route + " agrees");
  }

  private static Set<String> forbiddenNames(JsonNode json) {
    Set<String> names = new TreeSet<>();
    json.fieldNames().forEachRemaining(names::add);
    names.removeIf(
        name -> name.matches("(core:|polarflip:)?[A-Za-z_]\\w*") && !name.equals("class"));
    json.forEach(inner -> names.addAll(forbiddenNames(inner)));
    return names;
  }
}
