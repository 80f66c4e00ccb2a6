package org.polarflip.release;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.EnumDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.FileDescriptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What a peer in any language relies on in the schemas: the wire format, and the names. */
final class ProtobufSurface {
  private final Set<String> facts = new TreeSet<>();

  private ProtobufSurface() {}

  /** The schemas that are compiled into these types. */
  static List<FileDescriptorProto> schemas(List<Class<?>> types)
      throws ReflectiveOperationException {
    List<FileDescriptorProto> schemas = new ArrayList<>();
    for (Class<?> type : types) {
      if (type.getName().startsWith(JavaSurface.GENERATED)
          && !type.isInterface()
          && type.getMethod("getDescriptor").invoke(null) instanceof FileDescriptor file) {
        schemas.add(file.toProto());
      }
    }
    return schemas;
  }

  static Set<String> of(List<FileDescriptorProto> schemas) {
    ProtobufSurface surface = new ProtobufSurface();
    for (FileDescriptorProto file : schemas) {
      String scope = file.getName() + " " + file.getPackage();
      surface.facts.add(scope + " " + file.getSyntax());
      file.getMessageTypeList().forEach(message -> surface.add(scope, message));
      file.getEnumTypeList().forEach(choice -> surface.add(scope, choice));
    }
    return surface.facts;
  }

  private void add(String scope, DescriptorProto message) {
    String name = scope + "." + message.getName();
    facts.add(name);
    for (FieldDescriptorProto field : message.getFieldList()) {
      String oneof =
          field.hasOneofIndex() ? message.getOneofDecl(field.getOneofIndex()).getName() : "";
      facts.add(
          "%s %s = %d: %s %s%s%s%s%s"
              .formatted(
                  name,
                  field.getName(),
                  field.getNumber(),
                  field.getLabel(),
                  field.getType(),
                  field.getTypeName(),
                  oneof.isEmpty() ? "" : " in oneof " + oneof,
                  field.hasJsonName() ? " as " + field.getJsonName() : "",
                  field.getOptions().hasPacked()
                      ? " packed " + field.getOptions().getPacked()
                      : ""));
    }
    message.getNestedTypeList().forEach(nested -> add(name, nested));
    message.getEnumTypeList().forEach(choice -> add(name, choice));
  }

  private void add(String scope, EnumDescriptorProto choice) {
    String name = scope + "." + choice.getName();
    choice
        .getValueList()
        .forEach(value -> facts.add(name + " " + value.getName() + " = " + value.getNumber()));
  }
}
