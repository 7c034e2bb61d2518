package dev.afh.firmware.transport;

import java.io.Closeable;
import java.io.IOException;

/** An open byte stream. One thread reads while another writes. */
public interface Transport extends Closeable {
  /** Waits briefly for bytes, and returns how many came; possibly none. The end is an exception. */
  int read(byte[] buffer) throws IOException;

  void write(byte[] bytes) throws IOException;

  @Override
  void close();
}
