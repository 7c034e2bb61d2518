package dev.afh.runtime.export;

import static java.util.Objects.requireNonNull;

import dev.afh.api.Measurement;
import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.compare.RunObserver;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.settings.LinkSettings;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** Runs the policy as a comparison does, and keeps each event with the map that it chose. */
record TestVector(PolicyVariant policy, List<Case> sources) {

  /**
   * Writes one run for each source.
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
              + (source.link().packets().isPresent() ? ", packet link" : ", one-packet link"));
      run(source, i + 1, vector);
      out.write(vector.take());
    }
    out.write(vector.lastLine());
  }

  private void run(Case source, long seed, VectorWriter vector) {
    AtomicReference<MapPort> link = new AtomicReference<>();
    ConfiguredPolicy plain = policy.configured();
    ConfiguredPolicy recorded =
        new ConfiguredPolicy(
            plain.installed(),
            plain.given(),
            plain.overrides(),
            plain.effective(),
            plain.requiredMeasurements(),
            (context, truth) ->
                vector.connect(
                    plain::start, context, requireNonNull(link.get()), fitsReports(source.link())));
    policy
        .lacks(source.environment().measurements())
        .ifPresent(
            lacking -> {
              throw failure(source, "it needs " + lacking + ", which this source lacks");
            });

    RunObserver observer =
        new RunObserver() {
          @Override
          public void onStart(MapPort port) {
            link.set(port);
          }

          @Override
          public void onEvent(LinkEvent event) {}
        };
    try {
      Evaluator.observe(source, new PolicyVariant(policy.label(), recorded), seed, observer);
    } catch (PolicyFailure e) {
      throw failure(source, e.reason());
    }
  }

  /** Whether afh_central.c can know all that matters from QoS reports, the instant included. */
  private boolean fitsReports(LinkSettings link) {
    return link.packets().isEmpty()
        && link.updateNotice() == LinkSettings.DEFAULTS.updateNotice()
        && !policy.needs(Measurement.RSSI);
  }

  private PolicyFailure failure(Case source, String reason) {
    return new PolicyFailure(
        "policy '%s' cannot make the test vector on %s: %s; nothing was exported"
            .formatted(policy.id(), source.name(), reason));
  }
}
