package org.polarflip.receiver;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.polarflip.Internal;
import org.polarflip.util.Terminal;

/** Tells the user of trouble. Thread-safe. */
@Internal
public final class WarningLog {
  /** Past this, the kind unseen for longest is forgotten: better twice than never. */
  private static final int REMEMBERED_KINDS = 1024;

  private static final int MAX_LENGTH = 600;

  private final Consumer<String> log;
  private final Consumer<Throwable> traces;
  private final Map<String, Boolean> told = new LinkedHashMap<>(16, 0.75f, true);

  public WarningLog(Consumer<String> log, Consumer<Throwable> traces) {
    this.log = log;
    this.traces = traces;
  }

  public void tell(String text) {
    log.accept(Terminal.safe(text, MAX_LENGTH));
  }

  public void once(String kind, String text) {
    if (isNew(kind)) {
      tell(text);
    }
  }

  /** For a fault that the receiver survives, once for each place and type of exception. */
  void fault(String place, String text, Throwable cause) {
    if (isNew(place + " " + cause.getClass().getName())) {
      tell(text);
      traces.accept(cause);
    }
  }

  private synchronized boolean isNew(String kind) {
    boolean first = told.put(kind, true) == null;
    if (told.size() > REMEMBERED_KINDS) {
      told.remove(told.keySet().iterator().next());
    }
    return first;
  }
}
