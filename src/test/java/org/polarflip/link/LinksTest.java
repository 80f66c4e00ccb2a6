package org.polarflip.link;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.polarflip.BadInputException;
import org.polarflip.frame.SoftFrame;
import org.polarflip.frame.Unsigned;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.LinkTable;
import org.polarflip.testing.Specs;

class LinksTest {
  private static final String PDCCH = "--preset nr-pdcch -K 39 -E 108";

  private LinkSpec options = Specs.of(PDCCH + " --rnti 1 --guard off");

  private static SoftFrame frame(int length, Map<String, Object> metadata) {
    return new SoftFrame(new float[length]).metadata(metadata);
  }

  @Test
  void aFrameChoosesItsLinkByFieldOrMetadata() {
    options = options.withLink("wide", Specs.of(List.of("-E=432", "-T=7")));
    options = options.withLink("beacon", Specs.of(List.of("--preset=paper", "-N=64", "-K=20")));
    LinkTable table = options.links();
    assertSame(options.link(), table.linkFor(frame(108, Map.of())));
    Link wide = table.linkFor(frame(432, Map.of()).link("wide"));
    assertSame(wide, table.linkFor(frame(432, Map.of("link", "wide"))));
    assertEquals("nr-pdcch, K = 39, E = 432 (N = 512, puncturing)", wide.scheme().toString());
    assertEquals(7, wide.settings().attempts());
    Link beacon = table.linkFor(frame(64, Map.of()).link("beacon"));
    assertEquals("(64, 20) crc16", beacon.scheme().code().toString());
    assertFalse(beacon.settings().guard());
  }

  @Test
  void aLinksOwnDecoderDisplacesTheTopLevelsBudget() {
    LinkSpec top = Specs.of("-N 64 -K 20 -T 400").withLink("quick", Specs.of("--decoder sc"));
    assertEquals(0, top.links().linkFor(frame(64, Map.of()).link("quick")).settings().attempts());
  }

  @Test
  void aBadLinkIsRefusedByNameBeforeAnyFrame() {
    options = options.withLink("si", Specs.of(List.of("-K=141")));
    String message = assertThrows(BadInputException.class, options::links).getMessage();
    assertTrue(message.startsWith("link 'si': K = 141"), message);
  }

  @Test
  void framesOfOneSizeShareAPlanWhateverTheirRntiAndNumberType() {
    LinkTable table = options.links();
    assertSame(options.link(), table.linkFor(frame(108, Map.of("rnti", 9L, "K", 39L))));
    Link link = table.linkFor(frame(216, Map.of("K", 44L, "E", 216L, "rnti", 5L)));
    assertEquals(44, link.scheme().payloadBits());
    assertSame(link, table.linkFor(frame(216, Map.of("K", 44.0, "E", new Unsigned(216)))));
  }

  @Test
  void theDefaultTFollowsWhatTheFrameKnowsOfItsRnti() {
    assertEquals(
        15, options.links().linkFor(frame(108, Map.of("rnti", "unknown"))).settings().attempts());
    LinkTable blind = Specs.of(PDCCH).links();
    assertEquals(150, blind.linkFor(frame(108, Map.of("rnti", 7L))).settings().attempts());
  }

  @Test
  void frameFindingCountsOnlyTheCheckBitsThatAnUnknownRntiLeaves() {
    assertEquals(
        new LinkTester(options).checkBits() - 16,
        new LinkTester(Specs.of(PDCCH)).checkBits(),
        1e-9);
  }

  @Test
  void theLeastRecentlyUsedPlanMakesRoom() {
    LinkTable table = options.links();
    SoftFrame busy = frame(108, Map.of("K", 1L));
    SoftFrame idle = frame(108, Map.of("K", 2L));
    Link busyLink = table.linkFor(busy);
    Link idleLink = table.linkFor(idle);
    for (long payloadBits = 3; payloadBits < 3 + Links.MAX_PLANS; payloadBits++) {
      table.linkFor(frame(108, Map.of("K", payloadBits)));
      assertSame(busyLink, table.linkFor(busy));
    }
    assertNotSame(idleLink, table.linkFor(idle));
  }

  @Test
  void aFrameThatFitsNoLinkIsRefusedWithTheCause() {
    options = options.withLink("plain", Specs.of(List.of("--preset=paper", "-N=64", "-K=20")));
    options = options.withLink("mib", Specs.of(List.of("--preset=nr-pbch")));
    LinkTable table = options.links();
    Map.of(
            frame(107, Map.of()), "has 107 soft bits",
            frame(108, Map.of("E", 216L)), "takes 216",
            frame(108, Map.of()).link("x\033[2J"), "the profile has plain, mib",
            frame(108, Map.of("K", 141L)), "1 to 140",
            frame(108, Map.of("K", 39.5)), "whole number",
            frame(108, Map.of("K", Long.MAX_VALUE)), "whole number",
            frame(108, Map.of("rnti", -1L)), "0 to 65535",
            frame(64, Map.of("K", 21L)).link("plain"), "only 5G links",
            frame(864, Map.of("ssb_index", 1L)).link("mib"), "needs the cell")
        .forEach(
            (frame, cause) -> {
              String message =
                  assertThrows(BadInputException.class, () -> table.linkFor(frame)).getMessage();
              assertTrue(message.contains(cause) && !message.contains("\033"), message);
            });
  }
}
