package dev.afh.runtime.export;

import dev.afh.api.Durations;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import dev.afh.io.settings.Setting;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Spells settings in C, as the types of afh.h, and refuses those that the C cannot hold. */
record SettingLiterals(PolicySources sources, Place place) {

  /** The value is as {@link Setting} gives it, where durations and choices are text. */
  String of(String key, @Nullable Object value) {
    if (value instanceof Boolean truth) {
      return truth ? "1" : "0";
    } else if (value instanceof Double number) {
      return decimal(key, number);
    } else if (value instanceof Number whole) {
      if (!Integer.toString(whole.intValue()).equals(whole.toString())) {
        throw cannotHold(key, value, "its whole numbers have 32 bits; choose a smaller one");
      }
      return whole.toString();
    } else if (value instanceof String choice && choice.matches("[a-z]\\w*")) {
      return PolicySources.constant(sources.name(), key, choice);
    } else if (value instanceof String duration && duration.matches("-?[\\d.]+(ms|s|m|h|d)")) {
      return "INT64_C(" + Durations.micros(Durations.parse(duration)) + ")";
    }
    throw cannotHold(
        key,
        value,
        "a setting in C is a number, a boolean, a duration or a choice; change the policy's settings");
  }

  private String decimal(String key, double number) {
    float single = (float) number;
    if (!Float.isFinite(single) || (single == 0 && number != 0)) {
      throw cannotHold(key, number, "it is beyond single precision; choose a value nearer to 1");
    }
    Optional<Integer> scale = sources.scale(key);
    if (scale.isPresent()) {
      int decimals = scale.get().toString().length() - 1;
      BigDecimal given = BigDecimal.valueOf(number);
      BigDecimal nearest = given.setScale(decimals, RoundingMode.HALF_EVEN);
      if (nearest.compareTo(given) != 0) {
        throw cannotHold(
            key,
            number,
            "it keeps %d decimals; round it, as to %s"
                .formatted(decimals, nearest.stripTrailingZeros().toPlainString()));
      }
    }
    return single + "F";
  }

  private InputException cannotHold(String key, @Nullable Object value, String reason) {
    return place.error("the C cannot hold " + key + "=" + Setting.text(value) + ", as " + reason);
  }
}
