package org.polarflip.io.format;

import com.google.protobuf.UnsafeByteOperations;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Nil;
import org.polarflip.frame.Unsigned;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.io.format.pmt.PmtOnly;
import org.polarflip.proto.v1.Value;
import org.polarflip.proto.v1.ValueList;
import org.polarflip.proto.v1.ValueMap;

/**
 * A frame's metadata to and from protobuf. Byte arrays may be large and never change, so they are
 * not copied on the way out.
 */
public final class ProtobufValues {
  private ProtobufValues() {}

  public static Map<String, Value> toProto(Map<?, ?> metadata) {
    return toProto(metadata, true);
  }

  private static Map<String, Value> toProto(Map<?, ?> metadata, boolean withPmt) {
    Map<String, Value> values = new LinkedHashMap<>();
    metadata.forEach((key, value) -> values.put(key.toString(), toValue(value, withPmt)));
    return values;
  }

  public static Map<String, Object> fromProto(Map<String, Value> values) {
    if (values.isEmpty()) {
      return Map.of();
    }
    Map<String, Object> metadata = new LinkedHashMap<>();
    values.forEach((key, value) -> metadata.put(key, fromValue(value)));
    return metadata;
  }

  /** A value of a type that metadata does not have becomes its text. */
  private static Value toValue(Object item, boolean withPmt) {
    Value.Builder value = Value.newBuilder();
    if (withPmt && item instanceof PmtOnly exact) {
      value.setPmt(UnsafeByteOperations.unsafeWrap(Pmt.writeExactly(exact)));
    }
    boolean withInnerPmt = withPmt && !(item instanceof PmtOnly);
    if (item instanceof Boolean flag) {
      value.setBoolValue(flag);
    } else if (item instanceof Double || item instanceof Float) {
      value.setDoubleValue(((Number) item).doubleValue());
    } else if (item instanceof Number number) {
      value.setIntValue(number.longValue());
    } else if (item instanceof Unsigned unsigned) {
      value.setUintValue(unsigned.bits());
    } else if (item instanceof byte[] bytes) {
      value.setBytesValue(UnsafeByteOperations.unsafeWrap(bytes));
    } else if (item instanceof Complex complex) {
      value.getComplexValueBuilder().setReal(complex.real()).setImag(complex.imag());
    } else if (item instanceof List<?> list) {
      ValueList.Builder items = ValueList.newBuilder();
      list.forEach(each -> items.addValues(toValue(each, withInnerPmt)));
      value.setListValue(items);
    } else if (item instanceof Map<?, ?> map) {
      value.setMapValue(ValueMap.newBuilder().putAllValues(toProto(map, withInnerPmt)));
    } else if (!(item instanceof Nil)) {
      value.setStringValue(item.toString());
    }
    return value.build();
  }

  /**
   * A value may also carry the exact PMT that it came as. That is used only if the two still agree,
   * since a program that knows no PMTs may have changed the value and passed both on.
   */
  private static Object fromValue(Value value) {
    if (value.getPmt().isEmpty()) {
      return fromKind(value);
    }
    try {
      Object exact = Pmt.readWhole(value.getPmt().asReadOnlyByteBuffer());
      boolean agrees = toValue(exact, false).equals(value.toBuilder().clearPmt().build());
      return agrees ? exact : fromKind(value);
    } catch (MalformedException e) {
      return fromKind(value);
    }
  }

  private static Object fromKind(Value value) {
    return switch (value.getKindCase()) {
      case BOOL_VALUE -> value.getBoolValue();
      case INT_VALUE -> value.getIntValue();
      case UINT_VALUE -> new Unsigned(value.getUintValue());
      case DOUBLE_VALUE -> value.getDoubleValue();
      case STRING_VALUE -> value.getStringValue();
      case BYTES_VALUE -> value.getBytesValue().toByteArray();
      case COMPLEX_VALUE ->
          new Complex(value.getComplexValue().getReal(), value.getComplexValue().getImag());
      case LIST_VALUE ->
          value.getListValue().getValuesList().stream().map(ProtobufValues::fromValue).toList();
      case MAP_VALUE -> fromProto(value.getMapValue().getValuesMap());
      case KIND_NOT_SET -> Nil.NIL;
    };
  }
}
