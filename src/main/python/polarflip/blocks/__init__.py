"""The GNU Radio blocks. They need neither protobuf nor pyzmq."""
