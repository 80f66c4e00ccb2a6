package org.polarflip.link;

import static org.polarflip.link.DecodingSettings.ATTEMPTS;
import static org.polarflip.link.DecodingSettings.MAX_ORDER;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.Internal;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.BudgetOverride;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.LinkTable;
import org.polarflip.util.LruCache;

/** The links of a replay, which follow the changes that were made while it was recorded. */
@Internal
public final class RecordedChanges implements LinkTable {
  private static final int MAX_CHANGES = 16;

  private final LinkTable links;
  private final LinkSpec own;
  private final LruCache<Map<String, Object>, BudgetOverride> overrides =
      new LruCache<>(MAX_CHANGES);

  /** The replay's own flags and profile, in {@code own}, win over a recorded change. */
  public RecordedChanges(LinkTable links, LinkSpec own) {
    this.links = links;
    this.own = own;
  }

  @Override
  public Link linkFor(SoftFrame frame) {
    Link link = links.linkFor(frame);
    Map<String, Object> changes = frame.changedSettings();
    return changes.isEmpty() ? link : overrides.get(changes, this::overrideFor).apply(link);
  }

  @Override
  public List<Link> known() {
    return links.known();
  }

  private BudgetOverride overrideFor(Map<String, Object> changes) {
    // The deadline is among them, but a replay has its own.
    Map<String, Object> ofLinks = new HashMap<>(changes);
    ofLinks.keySet().removeIf(key -> Topic.settingNamed(key).isEmpty());
    LinkSpec change = LinkSpec.DEFAULTS.readAll(ofLinks).overriddenBy(own).without(own::has);
    return new BudgetOverride(change.given(ATTEMPTS), change.given(MAX_ORDER));
  }
}
