package org.polarflip.receiver;

import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.util.LruCache;

/**
 * A T and an order limit that were set while running, and hold for every link. A decoder is sized
 * for its T, so each link is planned anew under them. Thread-safe.
 */
@Internal
public final class BudgetOverride {
  /** A round bound on the links that are kept planned; the least recently used one goes. */
  private static final int MAX_PLANS = 128;

  final @Nullable Integer attempts;
  final @Nullable Integer maxOrder;
  private final LruCache<Link, Link> plans = new LruCache<>(MAX_PLANS);

  /** Where a value is null, each link keeps its own. */
  public BudgetOverride(@Nullable Integer attempts, @Nullable Integer maxOrder) {
    this.attempts = attempts;
    this.maxOrder = maxOrder;
  }

  public Link apply(Link link) {
    if (attempts == null && maxOrder == null) {
      return link;
    }
    synchronized (plans) {
      return plans.get(link, this::plan);
    }
  }

  private Link plan(Link link) {
    DecoderSettings settings = link.settings();
    settings = attempts == null ? settings : settings.withAttempts(attempts);
    settings = maxOrder == null ? settings : settings.withMaxOrder(maxOrder);
    return new Link(
        link.name(), link.preset(), link.scheme(), settings, link.engine(), link.modulation());
  }
}
