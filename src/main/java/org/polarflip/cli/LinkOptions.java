package org.polarflip.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Terminal;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Scheme;
import org.polarflip.nr.NrScheme;
import org.polarflip.nr.Pdcch;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.LinkTable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The code and decoder flags together, and the links that a profile adds to them. */
final class LinkOptions {
  @Mixin final SchemeOptions schemeOptions = new SchemeOptions();
  @Mixin final DecoderOptions decoderOptions = new DecoderOptions();

  @Spec private @Nullable CommandSpec spec;

  private final Map<String, List<String>> namedLinks = new LinkedHashMap<>();
  private @Nullable Link link;

  /** Reads code and decoder flags; of a repeated one, the last counts. */
  static LinkOptions parse(List<String> flags) {
    LinkOptions options = new LinkOptions();
    try {
      new CommandLine(options)
          .setOverwrittenOptionsAllowed(true)
          .setExpandAtFiles(false)
          .parseArgs(flags.toArray(String[]::new));
    } catch (ParameterException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    return options;
  }

  /** Adds a profile's {@code [links.NAME]} table, whose keys have been turned into flags. */
  void addLink(String name, List<String> flags) {
    namedLinks.put(name, List.copyOf(flags));
  }

  /** The flags of each link that was added. */
  Map<String, List<String>> namedLinks() {
    return new LinkedHashMap<>(namedLinks);
  }

  /** The flags that were given, each as one argument of the form NAME=VALUE. */
  List<String> flags() {
    List<String> flags = new ArrayList<>(schemeOptions.flags());
    flags.addAll(decoderOptions.flags());
    return flags;
  }

  /** The link of frames that name none. It is planned once. */
  Link link() {
    if (link == null) {
      link = plan("", schemeOptions.scheme(), Map.of());
      warnOf(link, this);
    }
    return link;
  }

  /** All links, planned now. The table also refuses frames of the wrong length. */
  LinkTable links() {
    Map<String, Links.Entry> entries = new LinkedHashMap<>();
    entries.put("", new Links.Entry(link(), this));
    namedLinks.forEach((name, flags) -> entries.put(name, namedEntry(name, flags)));
    return new Links(entries);
  }

  /** A link under these decoder flags, for frames with such metadata. */
  Link plan(String name, Scheme scheme, Map<String, Object> metadata) {
    DecoderSettings settings = decoderOptions.settings(checkBits(scheme, metadata));
    return new Link(name, scheme, settings, decoderOptions.engine());
  }

  /** All that metadata other than sizes changes in a {@link #plan}. */
  int attemptCap(Scheme scheme, Map<String, Object> metadata) {
    return decoderOptions.attemptCap(checkBits(scheme, metadata));
  }

  private Links.Entry namedEntry(String name, List<String> own) {
    try {
      if (name.isEmpty()) {
        throw new BadInputException("frames without a name use the top-level settings; name it");
      }
      List<String> flags = inheritedBy(parse(own));
      flags.addAll(own);
      LinkOptions options = parse(flags);
      Link named = options.plan(name, options.schemeOptions.scheme(), Map.of());
      warnOf(named, options);
      return new Links.Entry(named, options);
    } catch (BadInputException e) {
      throw new BadInputException("link '" + Terminal.safe(name) + "': " + e.getMessage(), e);
    }
  }

  /** A link starts from the top-level flags, less those that belong to a choice it makes anew. */
  private List<String> inheritedBy(LinkOptions own) {
    List<String> flags = own.schemeOptions.preset == null ? flags() : decoderOptions.flags();
    if (own.schemeOptions.choosesPositions()) {
      flags.removeIf(flag -> flag.matches("--(info-set|frozen-set|design-snr)=.*"));
    }
    if (own.decoderOptions.decoder != null) {
      flags.removeIf(flag -> flag.matches("(-T|-L|--alpha|--max-order)=.*"));
    }
    return flags;
  }

  private static double checkBits(Scheme scheme, Map<String, Object> metadata) {
    int width = scheme.code().crc().width();
    return scheme instanceof NrScheme nr ? width - nr.maskedBits(metadata) : width;
  }

  /** Says what is allowed, but will surprise. */
  private void warnOf(Link checked, LinkOptions options) {
    double bits = checkBits(checked.scheme(), Map.of());
    int attempts = checked.settings().attempts();
    if (bits == 0) {
      warn(
          checked,
          "with --crc none every word passes, so flipping has nothing to steer by and wrong payloads come out as ok");
    } else if (options.decoderOptions.attempts != null && attempts + 1 > Math.pow(2, bits - 1)) {
      warn(
          checked,
          "T = %d is much for %d check bits: many frames that cannot be decoded will pass by chance; -T %d suits them"
              .formatted(attempts, (int) bits, DecoderOptions.safeAttempts(bits)));
    }
    if (checked.scheme() instanceof Pdcch pdcch) {
      if (!pdcch.rntis().known()) {
        warn(
            checked,
            "with an unknown RNTI only 8 bits check a frame, so expect some false results; give --rnti if you know it");
      }
      if (!pdcch.fillsControlElements()) {
        warn(
            checked,
            "no PDCCH has E = %d on air; the aggregation levels give 108, 216, 432, 864 or 1728"
                .formatted(pdcch.frameLength()));
      }
    }
  }

  private void warn(Link about, String warning) {
    if (spec != null) {
      String where = about.name().isEmpty() ? "" : "link '" + Terminal.safe(about.name()) + "': ";
      spec.commandLine().getErr().println("polarflip: " + where + warning);
    }
  }
}
