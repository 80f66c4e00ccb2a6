package org.polarflip.cli.receive;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.cli.config.WorkersOption;
import org.polarflip.cli.process.Console;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.vector.QuickStartEngine;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.SampleType;
import org.polarflip.io.child.ParentSink;
import org.polarflip.io.child.ParentSocket;
import org.polarflip.io.child.ParentSource;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.FramingSettings.Align;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.LinkWarnings;
import org.polarflip.link.RawValue;
import org.polarflip.link.Setting;
import org.polarflip.link.Topic;
import org.polarflip.receiver.Receiver;
import org.polarflip.tool.transmit.Modulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The child of the Python module's decoder and encoder. The first request holds settings as JSON,
 * and its answer describes the link. Then come soft values, or payloads.
 */
@Command(
    name = "serve",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Decodes or encodes for the Python module, which starts it.")
public final class ServeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin final LinkFlags linkFlags = LinkFlags.all();

  @Option(names = "--encode", description = "Turn payloads into code bits. Default: decode.")
  boolean encode;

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
        linkFlags.spec().overriddenBy(settings(parent.request())).withVectorEngine(engine);
    Modulator modulator =
        new Modulator(
            link.scheme(),
            FramingSettings.syncWord(link),
            null,
            SampleType.F32,
            new SplittableRandom(0));
    if (encode) {
      parent.answer(describe(link, modulator));
      for (byte[] payloads = parent.request(); payloads.length > 0; payloads = parent.request()) {
        parent.answer(modulator.bits(payloads));
      }
    } else {
      LinkWarnings.of(link).forEach(console);
      decode(link, describe(link, modulator), parent, console);
    }
    return 0;
  }

  /**
   * Reads Python's keywords. As in a profile, two that conflict are refused, and neither overrides
   * the other.
   */
  private static LinkSpec settings(byte[] object) throws IOException {
    LinkSpec settings = LinkSpec.DEFAULTS;
    try (JsonParser json = new JsonFactory().createParser(object)) {
      json.nextToken();
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        json.nextToken();
        Object value = value(json);
        Setting<?> setting = Topic.settingNamed(key).orElse(null);
        settings =
            setting == null
                ? settings.with(key, value) // This throws, and names the nearest key.
                : settings.read(setting, new RawValue(setting.flag(), value, null));
      }
    }
    return settings;
  }

  private static Object value(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    if (token != JsonToken.START_ARRAY) {
      return token.isNumeric()
          ? json.getNumberValue()
          : token.isBoolean() ? json.getBooleanValue() : json.getText();
    }
    List<Object> items = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      items.add(value(json));
    }
    return items;
  }

  /** The fields of {@code Link} in {@code _link.py}. */
  private static byte[] describe(LinkSpec link, Modulator modulator) {
    Scheme scheme = link.scheme();
    ComplexParts parts = FramingSettings.parts(link);
    float one = scheme.code().positiveIsOne() ? 1 : -1;
    float[] everySymbol =
        parts.isQpsk()
            ? new float[] {-one, -one, -one, one, one, -one, one, one}
            : new float[] {-one, one};
    boolean partsChosen = link.has(FramingSettings.COMPLEX);
    return """
    {"frame_values": %d, "sync_bits": %d, "payload_bits": %d, "value_of_one": %s,
     "bits_per_symbol": %d, "constellation": %s, "reads_pairs": %b, "sends_symbols": %b,
     "searches": %b}"""
        .formatted(
            scheme.frameLength(),
            modulator.length() - scheme.frameLength(),
            scheme.payloadBits(),
            one,
            parts.valuesPerSymbol(),
            Arrays.toString(parts.symbols(everySymbol, 0, everySymbol.length)),
            partsChosen,
            partsChosen
                || link.get(FramingSettings.QPSK)
                || FramingSettings.streamType(link).isComplex(),
            link.find(FramingSettings.SYNC_WORD) != null
                || link.get(FramingSettings.ALIGN) == Align.SEARCH)
        .getBytes(StandardCharsets.US_ASCII);
  }

  private void decode(LinkSpec link, byte[] description, ParentSocket parent, Console console)
      throws IOException {
    Receiver receiver = workers.applyTo(Receiver.builder(link.link())).log(console).build();
    ParentSink sink = ParentSink.ofProtobuf(parent);
    ParentSource source =
        new ParentSource(
            parent,
            sink,
            link.scheme().frameLength(),
            () -> FramingSettings.framer(link),
            receiver);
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
