package org.polarflip.io.zmq;

import org.jspecify.annotations.Nullable;
import org.polarflip.frame.SampleType;
import org.polarflip.io.zmq.config.Endpoint;

/**
 * Where soft bits come from, and what is known of their sender. The rest is detected.
 *
 * @param format the sample type of a stream, and of a PDU's bytes; null if the user did not say
 * @param key the only key to take; null for the first that is seen
 * @param vectorLength values in each item of a stream; 0 if the user did not say
 * @param shared whether other receivers pull from the same sender
 */
public record InputSettings(
    Endpoint endpoint,
    boolean bind,
    Sender sender,
    Form form,
    @Nullable SampleType format,
    @Nullable String key,
    int vectorLength,
    boolean shared) {
  /** The type of the sender's socket. */
  public enum Sender {
    AUTO,
    PUB,
    PUSH,
    REP
  }

  /** What a message holds. */
  public enum Form {
    AUTO("anything"),
    STREAM("a plain stream"),
    TAGGED("a stream with tags"),
    PDU("PDUs"),
    LLR("LlrBatch messages");

    final String words;

    Form(String words) {
      this.words = words;
    }

    boolean isStream() {
      return this == STREAM || this == TAGGED;
    }
  }

  /** Connects, and detects everything. */
  public static InputSettings of(Endpoint endpoint) {
    return new InputSettings(endpoint, false, Sender.AUTO, Form.AUTO, null, null, 0, false);
  }

  SampleType sampleType() {
    return format == null ? SampleType.F32 : format;
  }
}
