package dev.afh.runtime.export;

import static java.util.Objects.requireNonNull;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.Measurement;
import dev.afh.firmware.host.Classification;
import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.compare.RunObserver;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.settings.LinkSettings;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/** Runs the policy as a comparison does, and keeps each event with the map that it chose. */
record TestVector(PolicyVariant policy, LinkSettings link, List<Case> sources) {
  private static final String SCRIPT = "a scripted controller";
  private static final long SCRIPT_SEED = 1;

  /** The links of each scripted run. The check leaves out those that its C has no room for. */
  private static final List<Integer> SCRIPT_LINKS = List.of(1, 2, 4, 20);

  private static final int EVENTS_OF_SEVERAL_LINKS = 2000;

  /**
   * Writes one run for each source, and some on a scripted controller.
   *
   * @throws PolicyFailure if the policy goes wrong
   */
  void writeTo(Writer out) throws IOException {
    VectorWriter vector = new VectorWriter();
    out.write("# Simulated. check.c describes the lines.\n");
    for (int i = 0; i < sources.size(); i++) {
      Case source = sources.get(i);
      vector.startRun(
          source.name()
              + (source.link().packets().isPresent() ? ", packet link" : ", one-packet link"),
          1);
      // A simulated link can take a map at once, as if HCI's 1 s after the first had passed.
      vector.write('i', Durations.micros(Classification.SPACING), ChannelMap.NONE, false);
      run(source, i + 1, vector);
      out.write(vector.take());
    }
    // No QoS report has the signal strength.
    if (!policy.needs(Measurement.RSSI)) {
      for (int links : SCRIPT_LINKS) {
        runScript(vector, links);
      }
    }
    out.write(vector.take() + vector.lastLine());
  }

  private void runScript(VectorWriter vector, int links) {
    InstalledPolicy<?> installed = policy.configured().installed();
    vector.startRun(SCRIPT, links);
    try {
      installed
          .watchdog()
          .call(calls -> installed.inContext(() -> playScript(vector, links, calls)));
    } catch (PolicyFailure e) {
      throw failure(SCRIPT, e.reason());
    }
  }

  private RecordedHost playScript(VectorWriter vector, int links, PolicyCalls calls) {
    RecordedHost host =
        new RecordedHost(vector, link, policy.configured()::start, SCRIPT_SEED, calls);
    ScriptedController controller =
        new ScriptedController(host, SCRIPT_SEED, policy.needs(Measurement.ENERGY));
    if (links == 1) {
      controller.runOneLink();
    } else {
      controller.runLinks(links, EVENTS_OF_SEVERAL_LINKS);
    }
    return host;
  }

  private void run(Case source, long seed, VectorWriter vector) {
    AtomicReference<MapPort> port = new AtomicReference<>();
    ConfiguredPolicy plain = policy.configured();
    ConfiguredPolicy recorded =
        new ConfiguredPolicy(
            plain.installed(),
            plain.given(),
            plain.overrides(),
            plain.values(),
            plain.requiredMeasurements(),
            (context, truth) ->
                vector.connect(
                    plain::start, context, requireNonNull(port.get()), fitsReports(source.link())));
    Optional<String> lacking = policy.lacks(source.environment().measurements());
    if (lacking.isPresent()) {
      throw failure(source.name(), "it needs " + lacking.get() + ", which this source lacks");
    }
    RunObserver observer =
        new RunObserver() {
          @Override
          public void onStart(MapPort started) {
            port.set(started);
          }

          @Override
          public void onEvent(LinkEvent event) {}
        };
    try {
      Evaluator.observe(source, new PolicyVariant(policy.label(), recorded), seed, observer);
    } catch (PolicyFailure e) {
      throw failure(source.name(), e.reason());
    }
  }

  /** Whether afh_central.c can know all that matters from QoS reports, the instant included. */
  private boolean fitsReports(LinkSettings simulated) {
    return simulated.packets().isEmpty()
        && simulated.updateNotice() == LinkSettings.DEFAULTS.updateNotice()
        && !policy.needs(Measurement.RSSI);
  }

  private PolicyFailure failure(String source, String reason) {
    return new PolicyFailure(
        "policy '%s' cannot make the test vector on %s: %s; nothing was exported"
            .formatted(policy.id(), source, reason));
  }
}
