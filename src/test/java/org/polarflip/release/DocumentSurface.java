package org.polarflip.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.polarflip.proto.v1.Frame;

/** What a script reads in the product's output: its shape alone, or its values too. */
final class DocumentSurface {
  static final ObjectMapper JSON = new ObjectMapper();

  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"((?:[^\"\\\\]|\\\\.)*)\"");
  private static final Set<String> LABELS_WITH_FIXED_WORDS = Set.of("status", "diagnosis");
  private static final Set<String> TIMINGS = Set.of("latency_nanos", "queue_nanos", "decode_nanos");
  private static final String COMMA_OUTSIDE_QUOTES = ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)";

  private DocumentSurface() {}

  /** Keys and their types, columns, or metrics, by the name's ending; otherwise the lines. */
  static Set<String> shape(String name, String text) throws IOException {
    Set<String> facts = new TreeSet<>();
    switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "json", "jsonl" -> objects(text).forEach(object -> addKeys(facts, "", object));
      case "csv" -> facts.addAll(List.of(text.lines().findFirst().orElse("").split(",")));
      case "prom" -> text.lines().forEach(line -> addMetric(facts, line));
      default -> text.lines().forEach(facts::add);
    }
    return facts;
  }

  static List<JsonNode> objects(String text) throws IOException {
    return JSON.readerFor(JsonNode.class).<JsonNode>readValues(text).readAll();
  }

  private static void addKeys(Set<String> facts, String path, JsonNode node) {
    // A reader that expects a whole number would choke on a fraction, so the two differ.
    String type = node.isIntegralNumber() ? "integer" : node.getNodeType().name();
    facts.add((path.isEmpty() ? "." : path) + " is " + type.toLowerCase(Locale.ROOT));
    if (node.isArray()) {
      node.forEach(item -> addKeys(facts, path + "[]", item));
    }
    // A key of digits is data, as in a histogram.
    node.properties()
        .forEach(
            key ->
                addKeys(
                    facts, path + "." + key.getKey().replaceAll("^\\d+$", "*"), key.getValue()));
  }

  private static void addMetric(Set<String> facts, String line) {
    if (line.startsWith("# TYPE ")) {
      facts.add(line);
    } else if (!line.startsWith("#")) {
      String metric = line.split("[{ ]", 2)[0];
      facts.add(metric);
      LABEL
          .matcher(line)
          .results()
          .map(
              label ->
                  LABELS_WITH_FIXED_WORDS.contains(label.group(1)) ? label.group() : label.group(1))
          .forEach(label -> facts.add(metric + " has " + label));
    }
  }

  /** Every value of every result. */
  static Set<String> jsonValues(String lines) throws IOException {
    List<JsonNode> frames = objects(lines);
    Set<String> facts = new TreeSet<>(Set.of(frames.size() + " frames"));
    for (int i = 0; i < frames.size(); i++) {
      addValues(facts, "frame " + i + " ", frames.get(i));
    }
    return facts;
  }

  private static void addValues(Set<String> facts, String path, JsonNode node) {
    if (node.isObject()) {
      node.properties().forEach(key -> addValues(facts, path + "." + key.getKey(), key.getValue()));
    } else {
      facts.add(path + " = " + node);
    }
  }

  /** Every value in a result file, but for the timings. */
  static Set<String> protobufValues(byte[] file) throws IOException {
    Set<String> facts = new TreeSet<>();
    ByteArrayInputStream in = new ByteArrayInputStream(file);
    int count = 0;
    while (in.available() > 0) {
      addFields(facts, "frame " + count++ + " ", Frame.parseDelimitedFrom(in));
    }
    facts.add(count + " frames");
    return facts;
  }

  private static void addFields(Set<String> facts, String path, Object value) {
    if (value instanceof Message message) {
      facts.add(path);
      message.getAllFields().forEach((field, inner) -> addField(facts, path, field, inner));
    } else if (value instanceof List<?> list) {
      facts.add(path + " has " + list.size());
      for (int i = 0; i < list.size(); i++) {
        addFields(facts, path + "[" + i + "]", list.get(i));
      }
    } else if (value instanceof ByteString bytes) {
      facts.add(path + " = " + HexFormat.of().formatHex(bytes.toByteArray()));
    } else {
      // An SNR's last bits depend on the order of a sum.
      facts.add(
          path + " = " + (value instanceof Float real ? Math.round(100 * real) / 100.0 : value));
    }
  }

  private static void addField(
      Set<String> facts, String path, FieldDescriptor field, Object value) {
    String name = path + "." + field.getName();
    if (field.isMapField()) {
      for (Object item : (List<?>) value) {
        Message entry = (Message) item;
        List<FieldDescriptor> parts = field.getMessageType().getFields();
        addFields(facts, name + "." + entry.getField(parts.get(0)), entry.getField(parts.get(1)));
      }
    } else if (!TIMINGS.contains(field.getName())) {
      addFields(facts, name, value);
    }
  }

  /** Every cell, by row and column name. */
  static Set<String> csvValues(String text) {
    List<String[]> rows = text.lines().map(line -> line.split(COMMA_OUTSIDE_QUOTES, -1)).toList();
    Set<String> facts = new TreeSet<>(Set.of(rows.size() + " lines"));
    for (int row = 1; row < rows.size(); row++) {
      for (int column = 0; column < rows.get(row).length; column++) {
        facts.add("row %d %s = %s".formatted(row, rows.get(0)[column], rows.get(row)[column]));
      }
    }
    return facts;
  }
}
