package org.polarflip.io.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Nil;
import org.polarflip.frame.Unsigned;

/**
 * Reads the metadata in a recording of version 1. There a map is an object, and what JSON has no
 * type for is an object whose only key starts with a dollar sign.
 */
public final class MetadataJsonV1 {
  private static final int PIECE_CHARS = 1 << 16;

  private MetadataJsonV1() {}

  /**
   * The value that a node stands for.
   *
   * @throws IllegalArgumentException if a wrapped value is not of its type
   */
  public static Object read(JsonNode json) {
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

  private static Map<String, Object> readMap(JsonNode json) {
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
      case "$bytes" -> bytes(inner.asText());
      case "$complex" -> new Complex(real(inner.path(0)), real(inner.path(1)));
      default -> readMap(json);
    };
  }

  /** Decodes in pieces, since the Base64 decoder copies its input, and that may be 20 MB. */
  private static byte[] bytes(String base64) {
    int padding = base64.endsWith("==") ? 2 : base64.endsWith("=") ? 1 : 0;
    ByteBuffer bytes = ByteBuffer.allocate((int) (3L * (base64.length() - padding) / 4));
    for (int at = 0; at < base64.length(); at += PIECE_CHARS) {
      String piece = base64.substring(at, Math.min(base64.length(), at + PIECE_CHARS));
      bytes.put(Base64.getDecoder().decode(piece));
    }
    return bytes.array();
  }

  private static double real(JsonNode json) {
    return json.isObject() ? Double.parseDouble(json.path("$real").asText()) : json.asDouble();
  }
}
