package org.polarflip.file;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Nil;
import org.polarflip.frame.Unsigned;

/**
 * A frame's metadata as JSON and back, without loss. What JSON has no type for is an object whose
 * only key starts with a dollar sign.
 */
final class MetadataJson {
  private MetadataJson() {}

  static void write(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Boolean truth) {
      json.writeBoolean(truth);
    } else if (value instanceof Long number) {
      json.writeNumber(number);
    } else if (value instanceof Double real && Double.isFinite(real)) {
      json.writeNumber(real);
    } else if (value instanceof String text) {
      json.writeString(text);
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        write(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof Map<?, ?> map && !looksWrapped(map)) {
      writeMap(map, json);
    } else if (value instanceof Nil) {
      json.writeNull();
    } else {
      json.writeStartObject();
      writeWrapped(value, json);
      json.writeEndObject();
    }
  }

  private static boolean looksWrapped(Map<?, ?> map) {
    return map.size() == 1 && map.keySet().iterator().next().toString().startsWith("$");
  }

  private static void writeMap(Map<?, ?> map, JsonGenerator json) throws IOException {
    json.writeStartObject();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      json.writeFieldName(entry.getKey().toString());
      write(entry.getValue(), json);
    }
    json.writeEndObject();
  }

  private static void writeWrapped(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeFieldName("$map");
      writeMap(map, json);
    } else if (value instanceof Complex complex) {
      json.writeFieldName("$complex");
      write(List.of(complex.real(), complex.imag()), json);
    } else if (value instanceof byte[] bytes) {
      json.writeStringField("$bytes", Base64.getEncoder().encodeToString(bytes));
    } else {
      json.writeStringField(value instanceof Unsigned ? "$unsigned" : "$real", value.toString());
    }
  }

  /**
   * The value that {@link #write} wrote.
   *
   * @throws IllegalArgumentException if a wrapped value is not of its type
   */
  static Object read(JsonNode json) {
    if (json.isObject()) {
      return readObject(json);
    }
    if (json.isArray()) {
      List<Object> list = new ArrayList<>();
      json.forEach(item -> list.add(read(item)));
      return list;
    }
    if (json.isIntegralNumber()) {
      return json.longValue();
    }
    if (json.isNumber()) {
      return json.doubleValue();
    }
    if (json.isBoolean()) {
      return json.booleanValue();
    }
    return json.isTextual() ? json.asText() : Nil.NIL;
  }

  static Map<String, Object> readMap(JsonNode json) {
    Map<String, Object> map = new LinkedHashMap<>();
    JsonNode entries = json.size() == 1 && json.has("$map") ? json.path("$map") : json;
    entries.properties().forEach(entry -> map.put(entry.getKey(), read(entry.getValue())));
    return map;
  }

  private static Object readObject(JsonNode json) {
    String key = json.size() == 1 ? json.fieldNames().next() : "";
    JsonNode inner = json.path(key);
    return switch (key) {
      case "$real" -> Double.valueOf(inner.asText());
      case "$unsigned" -> new Unsigned(Long.parseUnsignedLong(inner.asText()));
      case "$bytes" -> Base64.getDecoder().decode(inner.asText());
      case "$complex" -> new Complex(real(inner.path(0)), real(inner.path(1)));
      default -> readMap(json);
    };
  }

  private static double real(JsonNode json) {
    return json.isObject() ? Double.parseDouble(json.path("$real").asText()) : json.asDouble();
  }
}
