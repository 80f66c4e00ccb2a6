package org.polarflip.io.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Nil;
import org.polarflip.frame.Unsigned;

/** The values of a result that can be anything, such as a sender's metadata, as JSON. */
final class JsonValues {
  private static final HexFormat HEX = HexFormat.of();

  /** ASCII only, so that a sender's text cannot steer a terminal that shows it. */
  static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private JsonValues() {}

  /**
   * Writes a value in the form that is easiest for a script. {@link MetadataJson} has the form that
   * keeps every type.
   */
  static void write(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        write(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof Complex complex) {
      write(List.of(complex.real(), complex.imag()), json);
    } else if (value instanceof Unsigned) {
      json.writeNumber(value.toString());
    } else if (value instanceof Number || value instanceof Boolean) {
      json.writeObject(value);
    } else if (value instanceof Nil) {
      json.writeNull();
    } else {
      json.writeString(value instanceof byte[] bytes ? HEX.formatHex(bytes) : value.toString());
    }
  }
}
