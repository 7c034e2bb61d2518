package dev.afh.runtime.plugin.wasm;

import com.dylibso.chicory.runtime.Memory;
import com.google.common.primitives.SignedBytes;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.api.LinkContext;
import dev.afh.api.LinkParameters;
import dev.afh.api.Measurement;
import dev.afh.io.Text;
import dev.afh.runtime.central.PolicyFailure;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One connection of a policy, in an instance of its own. */
final class WasmSelector implements ChannelSelector {
  /** Room for an {@code afh_link}, or any struct that a call is given. */
  private static final int STRUCT_SIZE = 48;

  private static final int LINK_ALLOWED_CHANNELS = 0;
  private static final int LINK_INTERVAL = 8;
  private static final int LINK_MIN_UPDATE_SPACING = 16;
  private static final int LINK_MIN_CHANNELS = 24;

  private static final int TIME = 0;
  private static final int ACTIVE_MAP = 8;
  private static final int CHANNEL = 16;
  private static final int TRANSMITTED = 20;
  private static final int ACKNOWLEDGED = 24;
  private static final int MEASURED = 28;
  private static final int CRC_ERRORS = 32;
  private static final int RX_TIMEOUT = 36;
  private static final int RSSI = 40;
  private static final int SURVEY_ENERGY = 8;

  private static final int PARAMETERS_INTERVAL = 0;
  private static final int PARAMETERS_LATENCY = 8;
  private static final int PARAMETERS_SUBRATE_FACTOR = 12;

  private final Sandbox sandbox;
  private final Memory memory;
  private final boolean hasVersion2;
  private final boolean takesSurveys;
  private final List<String> counterNames;
  private final int state;

  /** Where the struct of the present call is. */
  private final int report;

  private final long[] stateAndReport;
  private long timeMicros;
  private ChannelMap wanted = ChannelMap.NONE;

  WasmSelector(
      WasmProgram program,
      long stateSize,
      WasmSettings settings,
      LinkContext link,
      boolean takesSurveys,
      List<String> counterNames,
      PolicyLog log) {
    hasVersion2 = program.hasVersion2();
    this.takesSurveys = takesSurveys;
    this.counterNames = counterNames;
    sandbox =
        program.instantiate(
            spareBytes(stateSize, settings),
            new Host(link.random()::nextInt, line -> log.add(timeMicros, line)));
    memory = sandbox.memory();
    // The state ends the memory, so that running over its end traps, and spoils nothing else.
    state = sandbox.reserve((int) stateSize);
    report = sandbox.reserve(STRUCT_SIZE);
    stateAndReport = new long[] {state, report};
    int context = sandbox.reserve(STRUCT_SIZE);
    memory.writeLong(context + LINK_ALLOWED_CHANNELS, link.allowedChannels().bits());
    memory.writeLong(context + LINK_INTERVAL, Durations.micros(link.interval()));
    memory.writeLong(context + LINK_MIN_UPDATE_SPACING, Durations.micros(link.minUpdateSpacing()));
    memory.writeI32(context + LINK_MIN_CHANNELS, link.minChannels());
    sandbox.call(Export.START, state, sandbox.place(settings.bytes()), context);
  }

  /** What a connection needs beyond the program's own memory. */
  static long spareBytes(long stateSize, WasmSettings settings) {
    return stateSize + settings.struct().size() + 2 * (STRUCT_SIZE + Sandbox.ALIGNMENT);
  }

  /** As afh.h numbers it. */
  static int bit(Measurement measurement) {
    return switch (measurement) {
      case CRC_ERRORS -> 1;
      case RX_TIMEOUT -> 2;
      case RSSI -> 4;
      case ENERGY -> 8;
    };
  }

  @Override
  public ChannelMap onEvent(ConnectionEvent event) {
    timeMicros = event.timeMicros();
    memory.writeLong(report + TIME, timeMicros);
    memory.writeLong(report + ACTIVE_MAP, event.activeMap().bits());
    memory.writeI32(report + CHANNEL, event.channel());
    memory.writeI32(report + TRANSMITTED, event.transmitted());
    memory.writeI32(report + ACKNOWLEDGED, event.acknowledged());
    memory.writeI32(report + MEASURED, WasmPolicy.bits(event));
    memory.writeI32(report + CRC_ERRORS, event.crcErrors().orElse(0));
    memory.writeI32(report + RX_TIMEOUT, event.rxTimeout().orElse(false) ? 1 : 0);
    memory.writeI32(report + RSSI, event.rssiDbm().orElse(0));
    long bits = sandbox.call(Export.ON_EVENT, stateAndReport);
    if (bits != wanted.bits()) {
      wanted = map(bits);
    }
    return wanted;
  }

  @Override
  public void onSurvey(EnergySurvey survey) {
    if (!takesSurveys) {
      return;
    }
    timeMicros = survey.timeMicros();
    memory.writeLong(report + TIME, timeMicros);
    for (int channel = 0; channel < ChannelMap.CHANNEL_COUNT; channel++) {
      int energyDbm = survey.energyDbm(channel).orElse(EnergySurvey.NOT_MEASURED);
      memory.writeByte(report + SURVEY_ENERGY + channel, SignedBytes.saturatedCast(energyDbm));
    }
    sandbox.call(Export.ON_SURVEY, stateAndReport);
  }

  @Override
  public void onParameters(LinkParameters parameters) {
    if (hasVersion2) {
      memory.writeLong(report + PARAMETERS_INTERVAL, Durations.micros(parameters.interval()));
      memory.writeI32(report + PARAMETERS_LATENCY, parameters.peripheralLatency());
      memory.writeI32(report + PARAMETERS_SUBRATE_FACTOR, parameters.subrateFactor());
      sandbox.call(Export.ON_PARAMETERS, stateAndReport);
    }
  }

  @Override
  public boolean onHangUp() {
    return hasVersion2 && (int) sandbox.call(Export.ON_HANG_UP, state) != 0;
  }

  @Override
  public void onEnd() {
    if (hasVersion2) {
      sandbox.call(Export.ON_END, state);
    }
  }

  @Override
  public Map<String, Long> counters() {
    Map<String, Long> counters = new HashMap<>();
    for (int index = 0; index < counterNames.size(); index++) {
      counters.put(counterNames.get(index), sandbox.call(Export.COUNTER, state, index));
    }
    return counters;
  }

  private static ChannelMap map(long bits) {
    if ((bits & ~ChannelMap.ALL.bits()) != 0) {
      throw new PolicyFailure(
          Text.format(
              "on_event() returned 0x%x, which has bits above channel 36; use AFH_CHANNEL, and & AFH_ALL_CHANNELS after ~",
              bits));
    }
    return new ChannelMap(bits);
  }
}
