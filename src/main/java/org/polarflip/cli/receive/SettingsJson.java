package org.polarflip.cli.receive;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.RawValue;
import org.polarflip.link.Setting;
import org.polarflip.link.Topic;

/** The keywords of a Python call, which come as a JSON object. */
final class SettingsJson {
  private SettingsJson() {}

  /** As in a profile, two that conflict are refused, and neither overrides the other. */
  static LinkSpec read(byte[] object) throws IOException {
    LinkSpec settings = LinkSpec.DEFAULTS;
    try (JsonParser json = new JsonFactory().createParser(object)) {
      json.nextToken();
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        json.nextToken();
        Object value = value(json);
        Setting<?> setting = Topic.settingNamed(key).orElse(null);
        settings =
            setting == null
                ? settings.with(key, value) // This throws, and names the nearest key.
                : settings.read(setting, new RawValue(setting.flag(), value, null));
      }
    }
    return settings;
  }

  private static Object value(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    if (token != JsonToken.START_ARRAY) {
      return token.isNumeric()
          ? json.getNumberValue()
          : token.isBoolean() ? json.getBooleanValue() : json.getText();
    }
    List<Object> items = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      items.add(value(json));
    }
    return items;
  }
}
