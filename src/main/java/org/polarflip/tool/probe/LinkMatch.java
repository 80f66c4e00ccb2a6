package org.polarflip.tool.probe;

import java.util.List;
import org.polarflip.link.CodeSettings;
import org.polarflip.link.LinkSpec;

/**
 * How a link did on some frames.
 *
 * @param link its settings, but for the sign: each frame has its own
 * @param checkBits the bits of its CRC that check a frame
 * @param signs for each frame: 1 if it passed with positive for 0, -1 if with positive for 1, or 0
 * @param decodedFrames the frames that passed, without those of all zeros
 * @param disagreement the share of the passing frames' magnitudes that disagrees with the decoded
 *     words
 * @param certain false if the passes were all of one or two payloads, which chance could explain
 */
record LinkMatch(
    LinkSpec link,
    double checkBits,
    List<Integer> signs,
    int decodedFrames,
    double disagreement,
    boolean certain) {

  /** Whether so many frames pass a CRC that no other link needs trying. */
  boolean isConclusive() {
    return certain && checkBits > 0 && 10 * decodedFrames >= 9 * signs.size();
  }

  /** Higher is better. Among equal shares the longer CRC wins: a short one passes by chance. */
  double score() {
    int rank = !certain ? 0 : checkBits > 0 ? 2 : 1;
    return rank * 1e6 + 1e3 * decodedFrames / (signs.size() + 2) + checkBits / 100;
  }

  /** The link with the sign that most frames have. */
  LinkSpec withCommonestSign() {
    return link.set(CodeSettings.POSITIVE_IS_ONE, countWithSign(-1) > countWithSign(1));
  }

  /** Whether frames pass in both signs. One pass in the other sign may be a wrong last bit. */
  boolean hasBothSigns() {
    return Math.min(countWithSign(1), countWithSign(-1)) > 1;
  }

  private long countWithSign(int sign) {
    return signs.stream().filter(s -> s == sign).count();
  }
}
