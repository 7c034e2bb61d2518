package dev.afh.runtime.plugin;

import dev.afh.io.Json;
import dev.afh.io.TextTable;
import dev.afh.io.settings.Setting;
import dev.afh.io.settings.SettingNames;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code afh policies} prints. */
public record PolicyReport(List<InstalledPolicy<?>> policies) {
  public void writeText(Writer out) throws IOException {
    for (InstalledPolicy<?> policy : policies) {
      TextTable table = new TextTable("lll");
      table.line(policy.id() + ": " + policy.description());
      table.line("  from " + policy.origin().path());
      if (!needs(policy).isEmpty()) {
        table.line("  needs " + String.join(", ", needs(policy)));
      }
      if (!policy.settings().isEmpty()) {
        table.row("setting", "default", "meaning");
      }
      for (Setting setting : policy.settings()) {
        table.row(setting.key(), Setting.text(setting.value()), setting.description());
      }
      policy
          .presets()
          .forEach(
              (name, preset) -> table.line("  preset " + name + ": " + changes(policy, preset)));
      table.line("");
      table.writeTo(out);
    }
    out.write(
        "Choose one with --policy ID, --policy ID:key=value,... or --policy ID:preset=NAME.\n");
  }

  public void writeJson(Writer out) throws IOException {
    new Json()
        .put("format_version", 1)
        .put("policies", policies.stream().map(PolicyReport::json).toList())
        .writeTo(out);
  }

  private static String changes(InstalledPolicy<?> policy, Map<String, @Nullable Object> preset) {
    Map<String, @Nullable Object> changes = new LinkedHashMap<>(preset);
    policy.settings().forEach(setting -> changes.remove(setting.key(), setting.value()));
    return changes.isEmpty() ? "the defaults" : Setting.assignments(changes);
  }

  private static Json json(InstalledPolicy<?> policy) {
    return new Json()
        .put("id", policy.id())
        .put("description", policy.description())
        .put("origin", policy.origin().path().toString())
        .put("needs", needs(policy))
        .put("settings", policy.settings().stream().map(PolicyReport::json).toList())
        .put("presets", policy.presets());
  }

  private static Json json(Setting setting) {
    return new Json()
        .put("key", setting.key())
        .put("default", setting.value())
        .put("description", setting.description());
  }

  private static List<String> needs(InstalledPolicy<?> policy) {
    return policy.requiredMeasurements().stream().sorted().map(SettingNames::of).toList();
  }
}
