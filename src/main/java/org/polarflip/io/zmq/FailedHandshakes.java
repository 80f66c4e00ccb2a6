package org.polarflip.io.zmq;

/** Counts the connections in a row that ended at once, as they do when a handshake is refused. */
final class FailedHandshakes {
  private int seenBriefConnections;
  private int inRow;
  private boolean nextIsExcused;

  /** The failures so far, given the socket's total of brief connections. */
  int count(int briefConnections) {
    inRow += briefConnections - seenBriefConnections;
    seenBriefConnections = briefConnections;
    if (nextIsExcused && inRow > 0) {
      nextIsExcused = false;
      inRow--;
    }
    return inRow;
  }

  /**
   * A message was refused, so its handshake had passed. If that connection ends now, it is no
   * failure.
   */
  void peerGotThrough() {
    inRow = 0;
    nextIsExcused = true;
  }

  void clear() {
    inRow = 0;
    nextIsExcused = false;
  }
}
