package dev.afh.runtime.plugin.authoring;

import dev.afh.api.Durations;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.SearchRange;
import dev.afh.io.settings.Setting;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.InstalledPolicy;
import java.util.List;

/** Checks that a search could use each range of a policy's settings. */
final class SearchRanges {
  private SearchRanges() {}

  /**
   * Returns how many there are.
   *
   * @throws PolicyFailure at the first that makes no sense
   */
  static String check(InstalledPolicy<?> policy) {
    List<Setting> ranged =
        policy.allSettings().stream().filter(setting -> setting.range().isPresent()).toList();
    for (Setting setting : ranged) {
      SearchRange range = setting.range().orElseThrow();
      double min = magnitude(policy, setting.key(), range.min());
      if (min >= magnitude(policy, setting.key(), range.max())) {
        throw failure(setting.key(), "is empty; put its min below its max");
      } else if (range.isLogarithmic() && min <= 0) {
        throw failure(setting.key(), "is logarithmic; put its min above 0");
      }
    }
    return Text.count(ranged.size(), "range");
  }

  /** Sets a bound as a user would, with the other settings at their defaults. */
  private static double magnitude(InstalledPolicy<?> policy, String key, String bound) {
    Place place = Place.named(key + "=" + bound);
    Mapping given = Mapping.empty("settings", place).with(new Node.Scalar(key, place, bound));
    try {
      Object value = policy.configure(given).values().get(key);
      return value instanceof Number number
          ? number.doubleValue()
          : Durations.micros(Durations.parse(Setting.text(value)));
    } catch (InputException e) {
      throw failure(key, "has a bound that the policy refuses: " + e.getMessage());
    } catch (IllegalArgumentException e) {
      throw failure(key, "cannot be searched; give ranges to numbers and durations alone");
    }
  }

  private static PolicyFailure failure(String key, String problem) {
    return new PolicyFailure("the range of " + key + " " + problem);
  }
}
