package dev.afh.io.settings;

import java.lang.reflect.RecordComponent;
import java.util.Locale;
import java.util.regex.Pattern;

/** How Java names are spelled in YAML and JSON. */
public final class SettingNames {
  private static final Pattern WORD_START =
      Pattern.compile("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])");

  private SettingNames() {}

  public static String of(RecordComponent component) {
    return WORD_START.matcher(component.getName()).replaceAll("_").toLowerCase(Locale.ROOT);
  }

  public static String of(Enum<?> constant) {
    return constant instanceof Spelled spelled
        ? spelled.key()
        : constant.name().toLowerCase(Locale.ROOT);
  }
}
