package org.polarflip.cli.receive;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.cli.config.WorkersOption;
import org.polarflip.cli.process.Console;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.vector.QuickStartEngine;
import org.polarflip.io.child.ParentSink;
import org.polarflip.io.child.ParentSocket;
import org.polarflip.io.child.ParentSource;
import org.polarflip.link.ChainSettings;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.FramingSettings.Align;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.LinkWarnings;
import org.polarflip.link.SymbolSettings;
import org.polarflip.link.Topic;
import org.polarflip.receiver.LinkTable;
import org.polarflip.receiver.Receiver;
import org.polarflip.signal.symbols.Modulation;
import org.polarflip.tool.probe.Probe;
import org.polarflip.tool.probe.ProbeInput;
import org.polarflip.tool.transmit.FrameSigns;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The child of the Python module's decoder and encoder. The first request holds settings as JSON,
 * and its answer describes the link. Then come soft values, or payloads. For {@code positions} and
 * {@code probe}, that one answer is the result.
 */
@Command(
    name = "serve",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Decodes or encodes for the Python module, which starts it.")
public final class ServeCommand implements Callable<Integer> {
  enum Positions {
    INFO,
    FROZEN,
    MAP
  }

  @Spec CommandSpec spec;
  @Mixin final LinkFlags linkFlags = LinkFlags.all();

  @Option(names = "--encode", description = "Turn payloads into code bits. Default: decode.")
  boolean encode;

  @Option(
      names = "--positions",
      paramLabel = "info|frozen|map",
      description = "Only answer with these positions, as construct does. Default: decode.")
  @Nullable Positions positions;

  @Option(
      names = "--probe",
      paramLabel = "FILE",
      description = "Only answer with the settings that probe finds for it. Default: decode.")
  @Nullable Path probed;

  @Mixin WorkersOption workers;

  @Option(
      names = "--values",
      paramLabel = "COUNT",
      description =
          "The soft values that will come in all. Default: unknown, so the decoder is compiled in"
              + " the background.")
  @Nullable Long values;

  private final QuickStartEngine engine = new QuickStartEngine();

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec.commandLine().getErr());
    ParentSocket parent = ParentSocket.ofStandardInput();
    LinkSpec link =
        linkFlags.spec().overriddenBy(SettingsJson.read(parent.request())).withVectorEngine(engine);
    if (positions != null) {
      parent.answer(
          Arrays.toString(positions(link, positions)).getBytes(StandardCharsets.US_ASCII));
      return 0;
    }
    if (probed != null) {
      parent.answer(probe(link, probed));
      return 0;
    }
    // Python pads its payloads itself, to tell at once which one is too long.
    FrameSigns signs = new FrameSigns(link.unpadded(), true);
    if (encode) {
      parent.answer(describe(link, signs));
      for (byte[] payloads = parent.request(); payloads.length > 0; payloads = parent.request()) {
        parent.answer(signs.bits(payloads));
      }
    } else {
      LinkWarnings.of(link).forEach(console);
      decode(link, describe(link, signs), parent, console);
    }
    return 0;
  }

  private static int[] positions(LinkSpec link, Positions which) {
    PolarCode code = link.scheme().code();
    return switch (which) {
      case INFO -> code.infoPositions();
      case FROZEN -> code.frozenPositions();
      case MAP -> ChainSettings.positionMap(link);
    };
  }

  /** The settings that were found, or null, and what the probe has to say. */
  private static byte[] probe(LinkSpec link, Path file) throws IOException {
    List<String> notes = new ArrayList<>();
    // A probe says nothing about how to decode, so those settings stay as they were given.
    LinkSpec decoding = link.without(setting -> setting.topic() != Topic.DECODER);
    Optional<LinkSpec> found =
        new Probe(ProbeInput.ofFile(file.toString()), link, null, notes::add).find();
    Map<String, @Nullable Object> answer = new HashMap<>();
    answer.put(
        "found", found.map(flags -> decoding.overriddenBy(flags).givenValues()).orElse(null));
    answer.put("notes", notes);
    return new ObjectMapper().writeValueAsBytes(answer);
  }

  /** The fields of {@code Link} in {@code _link.py}. */
  private static byte[] describe(LinkSpec link, FrameSigns signs) {
    Scheme scheme = link.scheme();
    float one = scheme.code().positiveIsOne() ? 1 : -1;
    float[] points = points(link, one);
    boolean statesComplex = SymbolSettings.statesComplex(link);
    return """
    {"frame_values": %d, "sync_bits": %d, "payload_bits": %d, "value_of_one": %s,
     "bits_per_symbol": %d, "constellation": %s, "reads_pairs": %b, "sends_symbols": %b,
     "searches": %b, "marks_padding": %b, "fills_symbols": %b}"""
        .formatted(
            scheme.frameLength(),
            signs.leadLength(),
            scheme.payloadBits(),
            one,
            Integer.numberOfTrailingZeros(points.length / 2),
            Arrays.toString(points),
            statesComplex,
            statesComplex
                || link.get(FramingSettings.QPSK)
                || FramingSettings.streamType(link).isComplex(),
            link.find(FramingSettings.SYNC_WORD) != null
                || link.get(FramingSettings.ALIGN) == Align.SEARCH,
            scheme.payloadSize().marked(),
            SymbolSettings.keepsSymbols(link))
        .getBytes(StandardCharsets.US_ASCII);
  }

  /** I and Q of each symbol, in the order of its bits' value, at the scale of {@code transmit}. */
  private static float[] points(LinkSpec link, float one) {
    Modulation modulation = SymbolSettings.modulation(link);
    int bits = modulation.constellation().bitsPerSymbol();
    float[] everyLabel = new float[bits * modulation.constellation().size()];
    for (int i = 0; i < everyLabel.length; i++) {
      everyLabel[i] = ((i / bits) >> (bits - 1 - i % bits) & 1) == 1 ? one : -one;
    }
    return SymbolSettings.hasOwnPoints(link)
        ? modulation.map(everyLabel)
        : FramingSettings.parts(link).symbols(everyLabel, 0, everyLabel.length);
  }

  private void decode(LinkSpec link, byte[] description, ParentSocket parent, Console console)
      throws IOException {
    LinkTable links = link.links();
    Receiver receiver =
        workers.applyTo(Receiver.builder(link.link())).links(links).log(console).build();
    ParentSink sink = ParentSink.ofProtobuf(parent);
    ParentSource source =
        new ParentSource(parent, sink, links, () -> FramingSettings.framer(link), receiver);
    Long total = values;
    if (total != null) {
      engine.followProgress(() -> (double) source.valuesRead() / total);
    } else {
      engine.warmUpBeforeSwitching(new BackgroundWarmUp(receiver, link, sink, spec));
      engine.beginWarmUp();
    }
    parent.answer(description);
    receiver.run(source, sink);
  }
}
