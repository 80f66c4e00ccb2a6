"""The classes that protoc made from proto/polarflip/v1, for programs that speak protobuf."""
