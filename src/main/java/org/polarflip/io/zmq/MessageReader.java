package org.polarflip.io.zmq;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.FrameScratch;
import org.polarflip.frame.Framer;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.LlrBatchReader;
import org.polarflip.io.format.LlrBatchWriter;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.io.format.pmt.Pdu;
import org.polarflip.io.format.pmt.TagHeader;
import org.polarflip.io.zmq.InputSettings.Form;
import org.polarflip.util.Terminal;

/**
 * Detects the form of each message, and gives its values to the framer.
 *
 * <p>Any bytes could be a plain stream, so that is the last resort. A message that parses as a PDU,
 * an LlrBatch or a tagged stream is always taken. Once one has been, a message that parses as none
 * of them is malformed, and no plain stream.
 */
final class MessageReader {
  /** So many plain messages in a row on a new connection are taken for a new sender. A guess. */
  private static final int MESSAGES_OF_NEW_SENDER = 3;

  private static final int KEY_CHARS_SHOWN = 40;

  private final InputSettings settings;
  private final Framer framer;
  private final SampleType type;
  private final TaggedStream tagged;

  private final FrameScratch scratch = new FrameScratch();
  private final byte @Nullable [] wantedKey;

  private Form form = Form.AUTO;
  private byte @Nullable [] key;

  /**
   * Whether the present form has brought enough values for a frame, and so was no stray message.
   */
  private boolean settled;

  private long valuesInForm;
  private @Nullable Object connection;
  private boolean formSeenOnConnection;
  private boolean streamBroken;
  private int unexpectedMessages;

  MessageReader(InputSettings settings, Framer framer) {
    if (settings.shared() && framer.usesMarker()) {
      throw new BadInputException(
          "--shared needs whole frames in each message, but a frame after a sync word or tag may"
              + " end in another receiver's; cut PDUs in the flowgraph, and drop the --sync flag");
    }
    this.settings = settings;
    this.framer = framer;
    this.type = settings.sampleType();
    this.tagged = new TaggedStream(framer, settings.vectorLength(), StreamChunk.sampleValues(type));
    String wanted = settings.key();
    this.wantedKey = wanted == null ? null : wanted.getBytes(StandardCharsets.UTF_8);
  }

  /**
   * Takes a message, or counts it as malformed.
   *
   * @param size how much of the last array is the message's; nothing refers to it afterwards
   * @param from the same object for all messages of one connection
   * @return its form; AUTO if it was not taken
   */
  @SuppressWarnings("ReferenceEquality") // Two connections from one peer may be equal.
  Form read(List<byte[]> parts, int size, @Nullable Object from, FrameIntake intake) {
    if (from != connection) {
      connection = from;
      formSeenOnConnection = false;
      streamBroken = true;
      tagged.reconnected(intake);
    }
    if (parts.size() != 1 && parts.size() != 2) {
      intake.malformed(
          "parts", "a message has " + parts.size() + " parts; send one, or a key and one");
      return Form.AUTO;
    }
    byte[] messageKey = parts.size() == 2 ? parts.get(0) : null;
    if (wantedKey != null && !Arrays.equals(wantedKey, messageKey)) {
      // ZeroMQ subscribes by prefix, so llr1 also brings llr10.
      intake.notice("other-key", "leaving out messages with " + describe(messageKey));
      return Form.AUTO;
    }
    byte[] body = parts.get(parts.size() - 1);
    Form detected = formOf(messageKey, body, size);
    try {
      take(detected, messageKey, body, size, intake);
      return detected;
    } catch (MalformedException e) {
      intake.malformed(detected.name().toLowerCase(Locale.ROOT), e.reason());
      return Form.AUTO;
    }
  }

  /** No message has come for a while, or none will. */
  void idle(FrameIntake intake) {
    tagged.release(intake);
  }

  private Form formOf(byte @Nullable [] messageKey, byte[] body, int size) {
    if (settings.form() != Form.AUTO) {
      return settings.form();
    }
    if (messageKey != null && LlrBatchWriter.isTopic(messageKey)) {
      return Form.LLR;
    }
    boolean header = TagHeader.resembles(body, size);
    if (!header && !Pdu.resembles(body, size)) {
      return Form.STREAM;
    }
    // One plain message in a few million starts like these by chance.
    if (form == Form.STREAM && settled && formSeenOnConnection && !parses(body, size, header)) {
      return Form.STREAM;
    }
    return header ? Form.TAGGED : Form.PDU;
  }

  private boolean parses(byte[] body, int size, boolean asHeader) {
    try {
      if (asHeader) {
        TagHeader.read(body, size);
      } else {
        Pdu.read(body, size, settings.format(), scratch);
      }
      return true;
    } catch (MalformedException e) {
      return false;
    }
  }

  private void take(
      Form detected, byte @Nullable [] messageKey, byte[] body, int size, FrameIntake intake)
      throws MalformedException {
    if (detected == Form.LLR) {
      LlrBatchReader batch = new LlrBatchReader(body, size);
      if (!batch.isEmpty()) {
        adopt(detected, messageKey, "", framer.frameLength(), intake);
        batch.forEach(scratch, frame -> framer.frame(frame, intake));
      }
    } else if (detected == Form.PDU) {
      Pdu pdu = Pdu.read(body, size, settings.format(), scratch);
      adopt(detected, messageKey, pdu.form(), framer.frameLength(), intake);
      takeWhole(pdu.frame(), pdu.complex(), intake);
    } else {
      takeStream(detected, messageKey, body, size, intake);
    }
  }

  private void takeWhole(SoftFrame frame, boolean complex, FrameIntake intake) {
    if (complex || framer.partsChosen()) {
      framer.complexFrame(frame, intake);
    } else {
      framer.frame(frame, intake);
    }
    scratch.clear();
  }

  private void takeStream(
      Form detected, byte @Nullable [] messageKey, byte[] body, int size, FrameIntake intake)
      throws MalformedException {
    if (detected == Form.STREAM && TagHeader.resembles(body, size) && parses(body, size, true)) {
      throw new MalformedException(
          "a message starts with a tag header; turn off Pass Tags, or drop --in-form stream");
    }
    checkBelongs(detected, messageKey);
    TagHeader header = detected == Form.TAGGED ? TagHeader.read(body, size) : null;
    StreamChunk chunk = new StreamChunk(body, size, header, type);
    if (type.isComplex()) {
      framer.complex(intake);
    }
    if (settings.shared() && chunk.count() % framer.inputLength() != 0) {
      throw new MalformedException(
          ("cannot share out this stream: a message of %d values is not whole frames of %d, and"
                  + " the rest goes to another receiver; put Stream to Vector (%<d) before the"
                  + " sink, or send PDUs")
              .formatted(
                  chunk.count() / StreamChunk.sampleValues(type),
                  framer.inputLength() / StreamChunk.sampleValues(type)));
    }
    if (chunk.count() == 0) {
      return;
    }
    adopt(detected, messageKey, null, chunk.count(), intake);
    if (settings.shared()) {
      takeShared(chunk, intake);
    } else if (header != null) {
      tagged.accept(chunk, intake);
    } else {
      if (streamBroken) {
        framer.restart(0, intake);
      }
      chunk.pushTo(framer, 1, intake);
    }
    streamBroken = false;
  }

  /** Keeps stray messages, and other streams, out of the one that is being read. */
  private void checkBelongs(Form detected, byte @Nullable [] messageKey) throws MalformedException {
    boolean sameKey = Arrays.equals(messageKey, key);
    boolean certain = detected == Form.TAGGED && (sameKey || !form.isStream());
    if (!settled || certain || (detected == form && sameKey)) {
      return;
    }
    if (!formSeenOnConnection
        && (detected == Form.TAGGED || ++unexpectedMessages >= MESSAGES_OF_NEW_SENDER)) {
      return;
    }
    throw new MalformedException(
        form.isStream() && !sameKey
            ? "a message has %s, but the stream being read has %s; choose one with --key"
                .formatted(describe(messageKey), describe(key))
            : "a message is not like the " + form.words.replaceFirst("^a ", "") + " before it");
  }

  /**
   * Makes a message's form and key the present ones, and tells the user if they are new.
   *
   * @param detail more to say of the form; null to name the sample type
   */
  private void adopt(
      Form detected,
      byte @Nullable [] messageKey,
      @Nullable String detail,
      int values,
      FrameIntake intake) {
    if (detected != form || !Arrays.equals(messageKey, key)) {
      form = detected;
      key = messageKey;
      valuesInForm = 0;
      streamBroken = true;
      tagged.interrupted(intake);
      intake.notice(
          "form-" + form,
          "the input is "
              + form.words
              + (detail == null
                  ? ", read as " + type.label()
                  : detail.isEmpty() ? "" : " (" + detail + ")")
              + (key == null || form == Form.LLR ? "" : ", under " + describe(key)));
    }
    valuesInForm += values;
    settled = valuesInForm >= framer.frameLength();
    formSeenOnConnection = true;
    unexpectedMessages = 0;
  }

  private static String describe(byte @Nullable [] key) {
    if (key == null) {
      return "no key";
    }
    int shown = Math.min(key.length, KEY_CHARS_SHOWN);
    return "the key '" + Terminal.safe(new String(key, 0, shown, StandardCharsets.UTF_8)) + "'";
  }

  /**
   * With {@code --shared} each message is cut into frames by itself, since the messages before and
   * after it went to other receivers.
   */
  private void takeShared(StreamChunk chunk, FrameIntake intake) {
    int length = framer.inputLength();
    int vectorLength =
        settings.vectorLength() > 0
            ? settings.vectorLength() * StreamChunk.sampleValues(type)
            : length;
    if (chunk.offset() < 0) {
      intake.notice(
          "no-offsets", "frames have no offset to restore their order by; turn on Pass Tags");
    }
    List<Map<String, Object>> metadata = new ArrayList<>();
    for (TagHeader.Tag tag : chunk.tags()) {
      int frame = chunk.valueOf(tag, vectorLength) / length;
      while (metadata.size() <= frame) {
        metadata.add(new LinkedHashMap<>());
      }
      metadata.get(frame).put(tag.key(), tag.value());
    }
    for (int i = 0; i < chunk.count() / length; i++) {
      SoftFrame frame = chunk.fill(scratch.blank(length), i * length);
      if (chunk.offset() >= 0) {
        frame.streamOffset(chunk.firstValue(vectorLength) + (long) i * length);
      }
      takeWhole(
          i < metadata.size() ? Metadata.attach(frame, metadata.get(i)) : frame,
          type.isComplex(),
          intake);
    }
  }
}
