package dev.afh.runtime.result;

import com.google.common.collect.ImmutableMap;
import dev.afh.api.Durations;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What the results say about one of several peripherals.
 *
 * @param link with its place on the radio
 * @param interferers those that it alone hears, as they were written
 * @param start when it connects, which is later than zero only in a recording
 */
public record PeripheralInfo(
    String name, LinkSettings link, List<Object> interferers, Duration start, Duration length) {
  /** By their keys in JSON. */
  public Map<String, Object> values() {
    return ImmutableMap.of(
        "name",
        name,
        "link",
        LinkKeys.values(link),
        "interferers",
        interferers,
        "start",
        Durations.format(start),
        "duration",
        Durations.format(length));
  }
}
