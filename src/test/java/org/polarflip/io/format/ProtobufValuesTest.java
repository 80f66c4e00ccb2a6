package org.polarflip.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.proto.v1.Value;

class ProtobufValuesTest {
  @Test
  void aTypedVectorIsStillAListAndAChangeToThatListCounts() throws MalformedException {
    byte[] pmt = Pmt.write(new float[] {1, -2.5f});
    Value value = ProtobufValues.toProto(Map.of("taps", Pmt.readWhole(pmt))).get("taps");
    assertEquals(
        List.of(1.0, -2.5),
        value.getListValue().getValuesList().stream().map(Value::getDoubleValue).toList());
    assertArrayEquals(pmt, value.getPmt().toByteArray());

    Value.Builder changed = value.toBuilder();
    changed.getListValueBuilder().removeValues(0);
    assertEquals(
        Map.of("taps", List.of(-2.5)), ProtobufValues.fromProto(Map.of("taps", changed.build())));
  }
}
