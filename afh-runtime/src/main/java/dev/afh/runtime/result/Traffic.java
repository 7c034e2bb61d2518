package dev.afh.runtime.result;

import dev.afh.api.Durations;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells what kind of data the links behind some results carried. A sweep may have several kinds.
 */
public final class Traffic {
  private Traffic() {}

  /** Whether any was offered data. */
  public static boolean isIn(List<Results.Result> results) {
    return results.stream().anyMatch(Traffic::hasData);
  }

  /** Whether any kept its queue full, so that goodput is what counts. */
  public static boolean isSaturated(List<Results.Result> results) {
    String zero = Durations.format(Duration.ZERO);
    return results.stream()
        .anyMatch(result -> hasData(result) && zero.equals(setting(result, "send_every")));
  }

  private static boolean hasData(Results.Result result) {
    return setting(result, "payload_bytes") instanceof Number bytes && bytes.intValue() > 0;
  }

  private static @Nullable Object setting(Results.Result result, String key) {
    LinkSettings link = result.source().link();
    return link.packets().isEmpty()
        ? null
        : result.policy().link().getOrDefault(key, LinkKeys.values(link).get(key));
  }
}
