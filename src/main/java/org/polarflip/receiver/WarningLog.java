package org.polarflip.receiver;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.polarflip.util.Terminal;

/** Logs trouble for the user, mostly once for each kind. Thread-safe. */
final class WarningLog {
  /** A round bound. Past it, the kind unseen for longest is forgotten, and may be logged again. */
  private static final int REMEMBERED_KINDS = 1024;

  /** A line may quote a sender's text, so it is cut off at this round length. */
  private static final int MAX_CHARACTERS = 600;

  private final Consumer<String> log;
  private final Consumer<Throwable> traces;
  private final Map<String, Boolean> logged = new LinkedHashMap<>(16, 0.75f, true);

  WarningLog(Consumer<String> log, Consumer<Throwable> traces) {
    this.log = log;
    this.traces = traces;
  }

  void log(String text) {
    log.accept(Terminal.safe(text, MAX_CHARACTERS));
  }

  void logOnce(String kind, String text) {
    if (isNew(kind)) {
      log(text);
    }
  }

  /** Logs an exception that the receiver survives, once for each place and type of exception. */
  void logFault(String place, String text, Throwable cause) {
    if (isNew(place + " " + cause.getClass().getName())) {
      log(text);
      traces.accept(cause);
    }
  }

  private synchronized boolean isNew(String kind) {
    boolean first = logged.put(kind, true) == null;
    if (logged.size() > REMEMBERED_KINDS) {
      logged.remove(logged.keySet().iterator().next());
    }
    return first;
  }
}
