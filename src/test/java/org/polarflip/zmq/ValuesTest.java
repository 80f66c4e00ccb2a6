package org.polarflip.zmq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.polarflip.gnuradio.MalformedException;
import org.polarflip.gnuradio.Pmt;
import org.polarflip.proto.v1.Value;

class ValuesTest {
  @Test
  void aTypedVectorIsStillAListAndAChangeToThatListCounts() throws MalformedException {
    byte[] pmt = Pmt.write(new float[] {1, -2.5f});
    Value value = Values.toProto(Map.of("taps", Pmt.readWhole(pmt))).get("taps");
    assertEquals(
        List.of(1.0, -2.5),
        value.getListValue().getValuesList().stream().map(Value::getDoubleValue).toList());
    assertArrayEquals(pmt, value.getPmt().toByteArray());

    Value.Builder changed = value.toBuilder();
    changed.getListValueBuilder().removeValues(0);
    assertEquals(Map.of("taps", List.of(-2.5)), Values.fromProto(Map.of("taps", changed.build())));
  }
}
