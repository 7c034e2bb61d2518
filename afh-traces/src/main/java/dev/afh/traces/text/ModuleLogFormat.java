package dev.afh.traces.text;

import dev.afh.io.Input;
import dev.afh.traces.TraceFormat;
import dev.afh.traces.TraceSink;
import java.io.IOException;

/** What afh's Zephyr module logs with {@code CONFIG_AFH_EVENT_LOG}, inside any line. */
public final class ModuleLogFormat implements TraceFormat {
  private final LayoutFormat lines =
      new LayoutFormat(
          new Layout(
              "t={time_s} peer={connection} us={interval_us} ch={channel} tx={tx} ack={acked} crc={crc_errors} to={rx_timeout} map={map} drop={drop}"),
          "an event");

  @Override
  public String name() {
    return "afh-log";
  }

  @Override
  public boolean recognises(Input input) {
    return lines.recognises(input);
  }

  @Override
  public void read(Input input, TraceSink sink) throws IOException {
    lines.read(input, sink);
  }
}
