package org.polarflip.tool.transmit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Scheme;
import org.polarflip.frame.SyncWord;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.SymbolSettings;

/**
 * Turns payloads into the bits that a link sends, as soft values of +1 and -1: any sync word, zeros
 * for the values that the receiver skips after it, and the frame. Not thread-safe.
 */
public final class FrameSigns {
  private final Scheme scheme;
  private final Encoder encoder;
  private final float[] lead;
  private final float[] frame;

  public FrameSigns(LinkSpec link, boolean withSyncWord) {
    scheme = link.scheme();
    encoder = scheme.newEncoder();
    frame = new float[scheme.frameLength()];
    SyncWord word = withSyncWord ? syncWord(link) : null;
    lead = new float[word == null ? 0 : word.bits() + link.get(FramingSettings.SYNC_SKIP)];
    Arrays.fill(lead, scheme.code().positiveIsOne() ? -1 : 1);
    for (int i = 0; word != null && i < word.bits(); i++) {
      lead[i] = word.sign(i, false);
    }
  }

  private static @Nullable SyncWord syncWord(LinkSpec link) {
    String text = link.find(FramingSettings.SYNC_WORD);
    // Only a receiver that keeps the symbols takes a word that was filled up to whole ones.
    return text != null && SymbolSettings.keepsSymbols(link)
        ? SyncWord.parse(text, link.scheme().code().positiveIsOne(), 1)
        : FramingSettings.syncWord(link);
  }

  /** The values before the frame. */
  public int leadLength() {
    return lead.length;
  }

  int frameLength() {
    return frame.length;
  }

  int length() {
    return lead.length + frame.length;
  }

  float[] of(byte[] payload) {
    encoder.encode(payload, frame);
    float[] values = Arrays.copyOf(lead, length());
    System.arraycopy(frame, 0, values, lead.length, frame.length);
    return values;
  }

  /** The same for full payloads that stand end to end, as one bit in each byte. */
  public byte[] bits(byte[] payloads) {
    int size = scheme.payloadSize().maxBytes();
    boolean positiveIsOne = scheme.code().positiveIsOne();
    byte[] bits = new byte[payloads.length / size * length()];
    for (int from = 0, at = 0; at < bits.length; from += size) {
      for (float value : of(Arrays.copyOfRange(payloads, from, from + size))) {
        bits[at++] = (byte) ((value > 0) == positiveIsOne ? 1 : 0);
      }
    }
    return bits;
  }
}
