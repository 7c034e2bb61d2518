package dev.afh.runtime.plugin.wasm;

import com.dylibso.chicory.runtime.WasmRuntimeException;
import com.google.common.primitives.Bytes;
import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import dev.afh.api.Measurement;
import dev.afh.io.Warnings;
import dev.afh.runtime.central.PolicyFailure;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The {@code afh_policy} of a program, as the policy that a jar would hold. */
public final class WasmPolicy implements AfhPolicy<WasmSettings> {
  private static final int NEWEST_VERSION = 2;

  private static final int VERSION = 0;
  private static final int ID = 4;
  private static final int DESCRIPTION = 8;
  private static final int REQUIRED = 12;
  private static final int STATE_SIZE = 16;
  private static final int SETTINGS_SIZE = 20;
  private static final int DEFAULTS = 24;
  private static final int SETTINGS = 28;
  private static final int PRESETS = 32;
  private static final int CHECK = 36;
  private static final int START = 40;
  private static final int ON_EVENT = 44;
  private static final int ON_SURVEY = 48;
  private static final int COUNTER_NAMES = 52;
  private static final int COUNTER = 56;
  private static final int REQUIRED_FOR = 68;
  private static final int RANGES = 72;

  private static final int PRESET_SIZE = 8;

  private final WasmProgram program;
  private final Sandbox described;
  private final int address;
  private final String id;
  private final String description;
  private final Set<Measurement> required;
  private final long stateSize;
  private final boolean takesSurveys;
  private final List<String> counterNames;
  private final List<WasmSetting> members;
  private final WasmSettings defaults;
  private final Map<String, WasmSettings> presets;
  private final PolicyLog log;

  /**
   * What firmware must know to call the same C.
   *
   * @param choices the names that each setting can have, in their order
   */
  public record Layout(long stateSize, int settingsSize, Map<String, List<String>> choices) {}

  private WasmPolicy(WasmProgram program, Warnings warnings) {
    this.program = program;
    described = program.instantiate(0, Host.UNCONNECTED);
    address = (int) described.call(Export.DESCRIBE);
    checkVersion();
    id = described.text(field(ID), ".id");
    description = described.text(field(DESCRIPTION), ".description");
    stateSize = Integer.toUnsignedLong(field(STATE_SIZE));
    takesSurveys = field(ON_SURVEY) != 0;
    counterNames = Tables.names(described, field(COUNTER_NAMES), ".counter_names");
    demand(field(START) != 0, ".start");
    demand(field(ON_EVENT) != 0, ".on_event");
    required = measurements(field(REQUIRED), ".required");
    demand(counterNames.isEmpty() || field(COUNTER) != 0, ".counter for its .counter_names");
    members = readMembers();
    defaults = readSettings(field(DEFAULTS), ".defaults");
    presets =
        Tables.read(
            described,
            field(PRESETS),
            PRESET_SIZE,
            ".presets",
            (name, row) -> readSettings(row.getInt(), "the preset " + name));
    log = new PolicyLog(id, warnings);
    program.checkRoom(WasmSelector.spareBytes(stateSize, defaults));
  }

  /**
   * Runs the program to have it describe itself. What the policy logs goes to {@code warnings}.
   *
   * @throws PolicyFailure if the description is not one that afh.h allows
   */
  public static AfhPolicy<?> of(WasmProgram program, Warnings warnings) {
    try {
      return new WasmPolicy(program, warnings);
    } catch (WasmRuntimeException e) {
      throw new PolicyFailure(
          "its afh_policy leads outside its memory; check .settings_size, and that each table has its end");
    }
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public WasmSettings defaults() {
    return defaults;
  }

  @Override
  public Map<String, WasmSettings> presets() {
    return Collections.unmodifiableMap(presets);
  }

  @Override
  public Set<Measurement> requiredMeasurements() {
    return required;
  }

  @Override
  public Set<Measurement> requiredMeasurements(WasmSettings settings) {
    if (fieldOfVersion2(REQUIRED_FOR) == 0) {
      return required;
    }
    byte[] struct = settings.bytes();
    Sandbox sandbox = sandboxFor(struct);
    return measurements(
        (int) sandbox.call(Export.REQUIRED_FOR, sandbox.place(struct)),
        "what .required_for returned");
  }

  @Override
  public ChannelSelector start(WasmSettings settings, LinkContext link) {
    return new WasmSelector(program, stateSize, settings, link, takesSurveys, counterNames, log);
  }

  public Layout layout() {
    return new Layout(
        stateSize,
        field(SETTINGS_SIZE),
        members.stream().collect(Collectors.toMap(WasmSetting::key, WasmSetting::choices)));
  }

  /** Measurements as the bits of afh.h. */
  public static int bits(Set<Measurement> measurements) {
    return measurements.stream().mapToInt(WasmSelector::bit).sum();
  }

  /** Those that an event has. */
  public static int bits(ConnectionEvent event) {
    return (event.crcErrors().isPresent() ? WasmSelector.bit(Measurement.CRC_ERRORS) : 0)
        | (event.rxTimeout().isPresent() ? WasmSelector.bit(Measurement.RX_TIMEOUT) : 0)
        | (event.rssiDbm().isPresent() ? WasmSelector.bit(Measurement.RSSI) : 0);
  }

  private int field(int offset) {
    return described.memory().readInt(address + offset);
  }

  private int fieldOfVersion2(int offset) {
    return program.hasVersion2() ? field(offset) : 0;
  }

  private void checkVersion() {
    long version = Integer.toUnsignedLong(field(VERSION));
    demand(version != 0, ".version = AFH_VERSION");
    if (version > NEWEST_VERSION) {
      throw new PolicyFailure(
          "it was built with version "
              + version
              + " of afh.h, and this afh knows version "
              + NEWEST_VERSION
              + "; upgrade afh, or build it with this one's header");
    }
  }

  private static void demand(boolean isThere, String member) {
    if (!isThere) {
      throw new PolicyFailure("its afh_policy needs " + member + "; add that");
    }
  }

  private Set<Measurement> measurements(int bits, String what) {
    Set<Measurement> known =
        Arrays.stream(Measurement.values())
            .filter(measurement -> (bits & WasmSelector.bit(measurement)) != 0)
            .collect(Collectors.toUnmodifiableSet());
    if (known.size() != Integer.bitCount(bits)) {
      throw new PolicyFailure(
          what
              + " has an unknown bit; use AFH_CRC_ERRORS, AFH_RX_TIMEOUT, AFH_RSSI and AFH_ENERGY");
    }
    demand(takesSurveys || !known.contains(Measurement.ENERGY), ".on_survey for AFH_ENERGY");
    return known;
  }

  private List<WasmSetting> readMembers() {
    Map<String, WasmRange> ranges =
        Tables.read(
            described,
            fieldOfVersion2(RANGES),
            WasmRange.ROW_SIZE,
            ".ranges",
            (key, row) -> new WasmRange(row.getInt(), row.getDouble(), row.getDouble()));
    Map<String, WasmSetting> rows =
        Tables.read(
            described,
            field(SETTINGS),
            WasmSetting.ROW_SIZE,
            ".settings",
            (key, row) ->
                new WasmSetting(described, key, row, field(SETTINGS_SIZE), ranges.get(key)));
    for (String key : ranges.keySet()) {
      demand(rows.containsKey(key), "a row in .settings for the range of " + key);
    }
    return List.copyOf(rows.values());
  }

  private WasmSettings readSettings(int struct, String what) {
    int size = field(SETTINGS_SIZE);
    demand(struct != 0 || size == 0, "a struct of settings for " + what);
    demand(struct == 0 || size != 0, ".settings_size for " + what);
    byte[] bytes = described.memory().readBytes(struct, size);
    try {
      members.forEach(member -> member.checked(bytes));
    } catch (IllegalArgumentException e) {
      throw new PolicyFailure("in " + what + ", " + e.getMessage());
    }
    Optional<String> problem = objection(bytes);
    if (problem.isPresent()) {
      throw new PolicyFailure("its .check refuses " + what + ": " + problem.get());
    }
    return new WasmSettings(members, Bytes.asList(bytes), this::objection);
  }

  /** An instance of its own, so that no question about settings sees what another left behind. */
  private Sandbox sandboxFor(byte[] struct) {
    return program.instantiate((long) struct.length + Sandbox.ALIGNMENT, Host.UNCONNECTED);
  }

  private Optional<String> objection(byte[] struct) {
    if (field(CHECK) == 0) {
      return Optional.empty();
    }
    Sandbox sandbox = sandboxFor(struct);
    int problem = (int) sandbox.call(Export.CHECK, sandbox.place(struct));
    return problem == 0
        ? Optional.empty()
        : Optional.of(sandbox.text(problem, "what .check returned"));
  }
}
