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
 * Turns messages into a framer's input, finding out what form they have.
 *
 * <p>Any bytes could be a plain stream, so that is the last resort. A form that parses proves
 * itself and is always taken; once one has, a message that is none of them is malformed.
 */
final class MessageReader {
  /** So many plain messages in a row on a new connection show that the sender was changed. */
  private static final int CONVINCING = 3;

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
   * Whether the present form has brought a frame's worth of values, and so was no stray message.
   */
  private boolean settled;

  private long valuesInForm;
  private @Nullable Object connection;
  private boolean formSeenOnConnection;
  private boolean streamBroken;
  private int strangers;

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
    Form claimed = formOf(messageKey, body, size);
    try {
      take(claimed, messageKey, body, size, intake);
      return claimed;
    } catch (MalformedException e) {
      intake.malformed(claimed.name().toLowerCase(Locale.ROOT), e.reason());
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
      Form claimed, byte @Nullable [] messageKey, byte[] body, int size, FrameIntake intake)
      throws MalformedException {
    if (claimed == Form.LLR) {
      LlrBatchReader batch = new LlrBatchReader(body, size);
      if (!batch.isEmpty()) {
        adopt(claimed, messageKey, "", framer.frameLength(), intake);
        batch.forEach(scratch, frame -> framer.frame(frame, intake));
      }
    } else if (claimed == Form.PDU) {
      Pdu pdu = Pdu.read(body, size, settings.format(), scratch);
      adopt(claimed, messageKey, pdu.form(), framer.frameLength(), intake);
      takeWhole(pdu.frame(), pdu.complex(), intake);
    } else {
      takeStream(claimed, messageKey, body, size, intake);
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
      Form claimed, byte @Nullable [] messageKey, byte[] body, int size, FrameIntake intake)
      throws MalformedException {
    if (claimed == Form.STREAM && TagHeader.resembles(body, size) && parses(body, size, true)) {
      throw new MalformedException(
          "a message starts with a tag header; turn off Pass Tags, or drop --in-form stream");
    }
    checkBelongs(claimed, messageKey);
    TagHeader header = claimed == Form.TAGGED ? TagHeader.read(body, size) : null;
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
    adopt(claimed, messageKey, null, chunk.count(), intake);
    if (settings.shared()) {
      takeShare(chunk, intake);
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
  private void checkBelongs(Form claimed, byte @Nullable [] messageKey) throws MalformedException {
    boolean sameKey = Arrays.equals(messageKey, key);
    boolean proven = claimed == Form.TAGGED && (sameKey || !form.isStream());
    if (!settled || proven || (claimed == form && sameKey)) {
      return;
    }
    if (!formSeenOnConnection && (claimed == Form.TAGGED || ++strangers >= CONVINCING)) {
      return;
    }
    throw new MalformedException(
        form.isStream() && !sameKey
            ? "a message has %s, but the stream being read has %s; choose one with --key"
                .formatted(describe(messageKey), describe(key))
            : "a message is not like the " + form.words.replaceFirst("^a ", "") + " before it");
  }

  private void adopt(
      Form claimed,
      byte @Nullable [] messageKey,
      @Nullable String detail,
      int values,
      FrameIntake intake) {
    if (claimed != form || !Arrays.equals(messageKey, key)) {
      form = claimed;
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
    strangers = 0;
  }

  private static String describe(byte @Nullable [] key) {
    if (key == null) {
      return "no key";
    }
    int shown = Math.min(key.length, KEY_CHARS_SHOWN);
    return "the key '" + Terminal.safe(new String(key, 0, shown, StandardCharsets.UTF_8)) + "'";
  }

  /** Each message stands alone, since its neighbours went to other receivers. */
  private void takeShare(StreamChunk chunk, FrameIntake intake) {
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
