package dev.afh.traces.formats;

import com.google.common.collect.ImmutableSet;
import dev.afh.traces.TraceFormat;
import dev.afh.traces.capture.BtsnoopFormat;
import dev.afh.traces.capture.PcapFormat;
import dev.afh.traces.capture.PcapngFormat;
import dev.afh.traces.capture.SmartRfFormat;
import dev.afh.traces.text.EventCsvFormat;
import dev.afh.traces.text.ModuleLogFormat;
import dev.afh.traces.text.ZephyrConsoleFormat;
import java.util.Set;

/** The formats that need no layout. */
public final class TraceFormats {
  private TraceFormats() {}

  /** In the order in which they are asked whether a file is theirs. */
  public static Set<TraceFormat> builtIn() {
    return ImmutableSet.of(
        new PcapngFormat(),
        new PcapFormat(),
        new BtsnoopFormat(),
        new SmartRfFormat(),
        new ModuleLogFormat(),
        new EventCsvFormat(),
        new ZephyrConsoleFormat());
  }
}
