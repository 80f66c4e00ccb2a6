package org.polarflip.util;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.regex.Pattern;
import org.polarflip.BadInputException;

/** JSON as people write it: with comments and a last comma, but no key twice. */
public final class JsonText {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  /** Where the parser's messages turn to advice for Java programmers. */
  private static final Pattern PARSER_ADVICE =
      Pattern.compile(
          "(?s)(: enable | \\(not recognized| \\(start marker| \\(for | \\(of type|, from `).*");

  private JsonText() {}

  /** The object whose brace is the first thing from an index on, and after which the text ends. */
  public static ObjectNode object(String text, int from, String name) {
    // What stands before it still counts for the numbers of lines. A pasted text may end in a code
    // fence.
    String body =
        text.substring(0, from).replaceAll("[^\\n]", "")
            + text.substring(from).replaceFirst("\n```\\s*+$", "");
    try {
      return JSON.readValue(body, ObjectNode.class);
    } catch (JsonProcessingException e) {
      List<String> lines = body.lines().toList();
      JsonLocation at = e.getLocation();
      int number = Math.max(1, Math.min(lines.size(), at == null ? 1 : at.getLineNr()));
      String line = lines.get(number - 1).strip();
      throw new BadInputException(
          "%s, line %d: %s is not JSON (%s); %s"
              .formatted(
                  name,
                  number,
                  TextFiles.quoted(line),
                  reason(e),
                  line.contains("\\")
                      ? "write each backslash twice"
                      : "write each key once as \"key\": value, in straight quotes and with commas between"),
          e);
    }
  }

  /** The parser's reason for refusing a text, in quotes and without its advice for programmers. */
  public static String reason(JsonProcessingException cause) {
    return TextFiles.quoted(
        PARSER_ADVICE.matcher(String.valueOf(cause.getOriginalMessage())).replaceFirst(""));
  }
}
