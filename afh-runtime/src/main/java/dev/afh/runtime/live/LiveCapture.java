package dev.afh.runtime.live;

import dev.afh.firmware.nordic.Nordic;
import dev.afh.firmware.snoop.Btsnoop;
import dev.afh.firmware.snoop.CaptureContext;
import java.io.IOException;

/** Writes a live run's btsnoop records. */
final class LiveCapture implements BackgroundFile.Content<byte[]> {
  private final CaptureContext context = new CaptureContext(Nordic.VENDOR);

  @Override
  public byte[] header() {
    return Btsnoop.header();
  }

  @Override
  public void write(byte[] record, PartedFile file) throws IOException {
    file.write(record, context::records);
    context.follow(record);
  }
}
