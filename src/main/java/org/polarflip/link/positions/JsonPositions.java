package org.polarflip.link.positions;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.polarflip.BadInputException;
import org.polarflip.util.JsonText;
import org.polarflip.util.TextFiles;

/** The list of positions in a JSON object, among whatever else describes the code. */
final class JsonPositions {
  private static final Pattern OBJECT =
      Pattern.compile("(?m)^\\h*+(?=\\{\\s*+(\"[^\"]*+\"\\s*+:|/[/*]))");
  private static final Pattern FROZEN = Pattern.compile("(?i).*frozen(?!.*val).*");
  private static final Pattern INFO = Pattern.compile("(?i).*(info|(un|non|not)[-_ ]?frozen).*");
  private static final int MAX_LENGTH = 1 << 20;

  private JsonPositions() {}

  /** Empty if the text is no JSON object. */
  static Optional<double[]> in(String text, String name) {
    return OBJECT
        .matcher(text)
        .results()
        .findFirst()
        .map(start -> choose(JsonText.object(text, start.start(), name), name));
  }

  private static double[] choose(JsonNode root, String name) {
    Map<String, double[]> lists = new LinkedHashMap<>();
    collect(root, "", lists, name);
    List<String> keys = List.copyOf(lists.keySet());
    List<String> info = keys.stream().filter(INFO.asMatchPredicate()).toList();
    List<String> frozen =
        keys.stream().filter(FROZEN.asMatchPredicate()).filter(key -> !info.contains(key)).toList();
    List<String> meant = keys.size() == 1 ? keys : info.isEmpty() ? frozen : info;
    if (meant.size() != 1) {
      throw new BadInputException(
          keys.isEmpty()
              ? name + " holds no list of numbers; give the positions as \"frozen\": [0, 1, 2]"
              : "%s holds the lists %s; keep one, or name just one frozen or info"
                  .formatted(name, TextFiles.quoted(String.join(", ", keys))));
    }
    double[] numbers = lists.getOrDefault(meant.get(0), new double[0]);
    return frozen.equals(meant)
        ? asMask(numbers, root.path(root.has("N") ? "N" : "n").asInt())
        : numbers;
  }

  private static void collect(
      JsonNode object, String path, Map<String, double[]> lists, String name) {
    for (Map.Entry<String, JsonNode> entry : object.properties()) {
      JsonNode value = entry.getValue();
      String key = path + entry.getKey();
      if (value.isArray() && value.valueStream().anyMatch(JsonPositions::isNumber)) {
        if (!value.valueStream().allMatch(JsonPositions::isNumber)) {
          throw new BadInputException(
              "%s has an item in %s that is no number; correct it"
                  .formatted(name, TextFiles.quoted(key)));
        }
        lists.put(key, value.valueStream().mapToDouble(JsonNode::asDouble).toArray());
      }
      collect(value, key + ".", lists, name);
    }
  }

  private static boolean isNumber(JsonNode item) {
    return item.isNumber() || item.isBoolean() || item.asText().matches("\\d{1,9}");
  }

  /**
   * Turns frozen positions into a mask of the file's N. As a list they would also fit any larger N,
   * and a wrong -N would go unnoticed.
   */
  private static double[] asMask(double[] frozen, int length) {
    if (length < 1 || length > MAX_LENGTH || frozen.length >= length) {
      return frozen;
    }
    double[] mask = new double[length];
    for (double position : frozen) {
      if (position != (int) position
          || position < 0
          || position >= length
          || mask[(int) position]++ > 0) {
        return frozen;
      }
    }
    return mask[0] > 0 ? mask : frozen;
  }
}
