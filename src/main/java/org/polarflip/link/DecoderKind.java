package org.polarflip.link;

import java.util.Locale;
import org.polarflip.Internal;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Rescue;

/** The decoders that {@code --decoder} names. */
@Internal
public enum DecoderKind {
  DSCFLIP,
  SC,
  SCFLIP,
  SCL;

  /** The settings, with those values replaced that define this decoder. */
  public DecoderSettings applyTo(DecoderSettings settings) {
    return switch (this) {
      case DSCFLIP -> settings;
      case SC -> settings.withAttempts(0);
      case SCFLIP -> settings.withAlpha(Double.POSITIVE_INFINITY).withMaxOrder(1);
      case SCL -> settings.withRescue(Rescue.OFF).withAttempts(Math.min(1, settings.attempts()));
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
