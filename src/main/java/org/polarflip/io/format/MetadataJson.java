package org.polarflip.io.format;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Nil;
import org.polarflip.frame.Unsigned;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.io.format.pmt.PmtOnly;

/**
 * A frame's metadata as JSON and back, without loss. What JSON has no type for is an object whose
 * only key names the type. So is a map, since SigMF allows few of the names that senders use.
 */
public final class MetadataJson {
  private MetadataJson() {}

  public static void write(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Boolean truth) {
      json.writeBoolean(truth);
    } else if (value instanceof Long number) {
      json.writeNumber(number);
    } else if (value instanceof Double real && Double.isFinite(real)) {
      json.writeNumber(real);
    } else if (value instanceof String text) {
      json.writeString(text);
    } else if (value instanceof List<?> list && !(value instanceof PmtOnly)) {
      json.writeStartArray();
      for (Object item : list) {
        write(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof Nil) {
      json.writeNull();
    } else {
      json.writeStartObject();
      writeTyped(value, json);
      json.writeEndObject();
    }
  }

  private static void writeTyped(Object value, JsonGenerator json) throws IOException {
    if (value instanceof PmtOnly exact) {
      json.writeBinaryField("pmt", Pmt.writeExactly(exact));
    } else if (value instanceof Map<?, ?> map) {
      json.writeArrayFieldStart("dict");
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        write(List.of(entry.getKey().toString(), entry.getValue()), json);
      }
      json.writeEndArray();
    } else if (value instanceof Complex complex) {
      json.writeFieldName("complex");
      write(List.of(complex.real(), complex.imag()), json);
    } else if (value instanceof byte[] bytes) {
      json.writeBinaryField("bytes", bytes);
    } else {
      json.writeStringField(value instanceof Unsigned ? "uint64" : "real", value.toString());
    }
  }

  /**
   * The value that {@link #write} wrote, on whose first token the parser stands. Bytes are decoded
   * as they are read, since as text they would take five times the room.
   *
   * @throws IllegalArgumentException if a value is not of its type
   */
  public static Object read(JsonParser json) throws IOException {
    return switch (json.currentToken()) {
      case START_OBJECT -> readTyped(json);
      case START_ARRAY -> readList(json);
      case VALUE_NUMBER_INT -> json.getLongValue();
      case VALUE_NUMBER_FLOAT -> json.getDoubleValue();
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      case VALUE_STRING -> json.getText();
      default -> Nil.NIL;
    };
  }

  private static List<Object> readList(JsonParser json) throws IOException {
    require(json.isExpectedStartArrayToken());
    List<Object> list = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      list.add(read(json));
    }
    return list;
  }

  private static Object readTyped(JsonParser json) throws IOException {
    require(json.nextToken() == JsonToken.FIELD_NAME);
    String type = json.currentName();
    json.nextToken();
    Object value =
        switch (type) {
          case "pmt" -> pmt(json.getBinaryValue());
          case "dict" -> map(readList(json));
          case "complex" -> complex(readList(json));
          case "bytes" -> json.getBinaryValue();
          case "uint64" -> new Unsigned(Long.parseUnsignedLong(json.getText()));
          case "real" -> Double.valueOf(json.getText());
          default -> throw new IllegalArgumentException("no such type");
        };
    require(json.nextToken() == JsonToken.END_OBJECT);
    return value;
  }

  private static Object pmt(byte[] bytes) {
    try {
      return Pmt.readWhole(bytes);
    } catch (MalformedException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private static Map<String, Object> map(List<Object> entries) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (Object entry : entries) {
      if (!(entry instanceof List<?> pair && pair.size() == 2)) {
        throw new IllegalArgumentException("no key and value");
      }
      map.put(pair.get(0).toString(), pair.get(1));
    }
    return map;
  }

  private static Complex complex(List<Object> parts) {
    if (parts.size() == 2
        && parts.get(0) instanceof Number re
        && parts.get(1) instanceof Number im) {
      return new Complex(re.doubleValue(), im.doubleValue());
    }
    throw new IllegalArgumentException("no complex number");
  }

  private static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new IllegalArgumentException("not as it is written");
    }
  }
}
