package dev.afh.runtime.plugin;

import com.google.common.collect.Maps;
import dev.afh.api.AfhPolicy;
import dev.afh.api.Measurement;
import dev.afh.io.Text;
import dev.afh.io.settings.DynamicSettings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.RecordBinder;
import dev.afh.io.settings.Setting;
import dev.afh.io.settings.Values;
import dev.afh.runtime.central.PolicyFailure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A policy from a plugin. What it says about itself is asked once, and checked. */
public final class InstalledPolicy<C extends Record> {
  private static final String PRESET = "preset";
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][\\w.-]{0,63}");

  private final AfhPolicy<C> policy;
  private final SelectorFactory<C> selectors;
  private final PluginOrigin origin;
  private final Watchdog watchdog;
  private final PluginMemory memory;
  private final String id;
  private final String description;
  private final C defaults;
  private final List<Setting> settings;
  private final List<String> internalKeys;
  private final NavigableMap<String, C> presets;
  private final Set<Measurement> requiredMeasurements;

  /**
   * Wraps a policy.
   *
   * @throws PolicyFailure if it cannot describe itself
   */
  public InstalledPolicy(AfhPolicy<C> policy, PluginOrigin origin, Watchdog watchdog) {
    this(policy, (settings, link, truth) -> policy.start(settings, link), origin, watchdog);
  }

  /** Wraps a policy whose selectors the runtime starts in a way of its own. */
  public InstalledPolicy(
      AfhPolicy<C> policy, SelectorFactory<C> selectors, PluginOrigin origin, Watchdog watchdog) {
    this.selectors = selectors;
    this.policy = policy;
    this.origin = origin;
    memory = PluginMemory.of(policy);
    this.watchdog = watchdog;
    id = PolicyFailure.guard("id()", policy::id);
    if (!ID.matcher(id).matches()) {
      throw new PolicyFailure(
          "the id "
              + Text.quote(id)
              + " cannot be typed in a flag; use up to 64 letters, digits, '-' and '_'");
    }
    description = PolicyFailure.guard("description()", policy::description);
    defaults = PolicyFailure.guard("defaults()", policy::defaults);
    settings = PolicyFailure.guard("defaults()", () -> Setting.listOf(defaults));
    internalKeys = settings.stream().filter(Setting::isInternal).map(Setting::key).toList();
    presets = PolicyFailure.guard("presets()", () -> new TreeMap<>(Map.copyOf(policy.presets())));
    requiredMeasurements = askNeeds(defaults);
  }

  /** The policy itself, whose methods nothing guards. */
  public AfhPolicy<C> policy() {
    return policy;
  }

  public String id() {
    return id;
  }

  public String description() {
    return description;
  }

  public PluginOrigin origin() {
    return origin;
  }

  /** Watches the calls into this policy. */
  public Watchdog watchdog() {
    return watchdog;
  }

  /** The settings that users are shown, with their defaults. */
  public List<Setting> settings() {
    return settings.stream().filter(setting -> !setting.isInternal()).toList();
  }

  /** Those and its internal settings, in their order. */
  public List<Setting> allSettings() {
    return settings;
  }

  /** The values that each preset gives to the settings that users are shown. */
  public NavigableMap<String, Map<String, @Nullable Object>> presets() {
    return Maps.transformValues(
        Collections.unmodifiableNavigableMap(presets),
        preset -> shown(Setting.valuesOf(preset), key -> false));
  }

  /** Under its default settings. */
  public Set<Measurement> requiredMeasurements() {
    return requiredMeasurements;
  }

  /** Applies the user's settings: the preset first, if one is named, then the other keys. */
  public ConfiguredPolicy configure(Mapping given) {
    List<String> keys = new ArrayList<>(settings().stream().map(Setting::key).toList());
    boolean takesPreset = !presets.isEmpty() && !keys.contains(PRESET);
    if (takesPreset) {
      keys.add(PRESET);
    }
    Mapping listed = given;
    for (String key : internalKeys) {
      listed = listed.without(key);
    }
    listed.allowing(keys);
    Optional<String> preset =
        given
            .find(PRESET)
            .filter(node -> takesPreset)
            .map(node -> Values.oneOf(node, PRESET, presets.keySet()));
    Mapping overrides = preset.isPresent() ? given.without(PRESET) : given;
    C base = preset.map(presets::get).orElse(defaults);
    C chosen = ask(given, "failed to check these settings", () -> override(base, overrides));

    Map<String, @Nullable Object> values = inContext(() -> Setting.valuesOf(chosen));
    Map<String, @Nullable Object> overridden = new LinkedHashMap<>();
    preset.ifPresent(name -> overridden.put(PRESET, name));
    overrides.entries().forEach(entry -> overridden.put(entry.name(), values.get(entry.name())));
    return new ConfiguredPolicy(
        this,
        given,
        overridden,
        values,
        ask(given, "failed on these settings", () -> askNeeds(chosen)),
        (link, truth) -> {
          memory.check();
          return memory.add(
              PolicyFailure.guard("start()", () -> selectors.start(chosen, link, truth)));
        });
  }

  /** The values, but for those of internal settings that were not given. */
  Map<String, @Nullable Object> shown(
      Map<String, @Nullable Object> values, Predicate<String> isGiven) {
    Map<String, @Nullable Object> shown = new LinkedHashMap<>(values);
    internalKeys.stream().filter(isGiven.negate()).forEach(shown::remove);
    return shown;
  }

  /** Runs the policy's code on the user's settings, which are bad input if it fails or hangs. */
  private <T> T ask(Mapping given, String failed, Supplier<T> question) {
    try {
      return watchdog.callPlugin(() -> inContext(question));
    } catch (PolicyFailure e) {
      throw given.place().error(id + " " + failed + ": " + e.reason());
    }
  }

  private Set<Measurement> askNeeds(C chosen) {
    return PolicyFailure.guard(
        "requiredMeasurements()", () -> Set.copyOf(policy.requiredMeasurements(chosen)));
  }

  @SuppressWarnings("unchecked") // The copy is of the class of base.
  private C override(C base, Mapping overrides) {
    return base instanceof DynamicSettings dynamic
        ? (C) dynamic.override(overrides)
        : RecordBinder.override(base, overrides);
  }

  /** Runs work that calls into the policy, with the plugin's loader as the context class loader. */
  public <T> T inContext(Supplier<T> work) {
    return PluginClassLoader.inContextOf(
        policy.getClass().getClassLoader(), () -> memory.guard(work));
  }

  /**
   * To be called now and then by long work {@link #inContext}.
   *
   * @throws PolicyFailure if the policy's plugin has filled the memory
   */
  public void checkMemory() {
    memory.check();
  }

  /** The same for a live run, whose ports must never see the heap run out. */
  public void checkMemoryNow() {
    if (Heap.poll()) {
      Heap.joinSearch(true);
    }
    memory.check();
  }
}
