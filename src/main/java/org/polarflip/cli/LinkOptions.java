package org.polarflip.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.LinkTable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParameterException;

/** The code and decoder flags together, and the links that a profile adds to them. */
final class LinkOptions {
  @Mixin final SchemeOptions schemeOptions = new SchemeOptions();
  @Mixin final DecoderOptions decoderOptions = new DecoderOptions();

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
      link =
          new Link("", schemeOptions.scheme(), decoderOptions.settings(), decoderOptions.engine());
    }
    return link;
  }

  /** All links, planned now. The table also refuses frames of the wrong length. */
  LinkTable links() {
    Link only = link();
    return frame -> {
      if (!frame.link().isEmpty() || frame.length() != only.scheme().frameLength()) {
        throw new BadInputException("a frame fits no link");
      }
      return only;
    };
  }
}
