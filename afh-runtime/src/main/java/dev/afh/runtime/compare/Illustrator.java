package dev.afh.runtime.compare;

import com.google.common.base.Equivalence;
import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import dev.afh.api.Durations;
import dev.afh.runtime.metrics.TrueLoss;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.result.Raster;
import dev.afh.runtime.result.Steps;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.simulation.Environment;
import dev.afh.runtime.simulation.medium.FirstTryLoss;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Draws the air of an experiment's sources, as its first seed has it. */
final class Illustrator {
  private Illustrator() {}

  static Illustration of(Experiment experiment, Invocation invocation) {
    int bins =
        Illustration.binsFor(
            experiment.sourceInfos(),
            experiment.cases().stream().mapToInt(each -> Math.max(1, alike(each).size())).sum(),
            experiment.points().size(),
            experiment.isSweep());
    long seed = experiment.seeds().first();
    List<String> interference = new ArrayList<>();
    Map<String, List<Illustration.Heard>> heard = new LinkedHashMap<>();
    for (Case each : experiment.cases()) {
      Steps steps = Steps.of(each.info(), bins);
      if (each.heard().isEmpty()) {
        TrueLoss truth = FirstTryLoss.of(each.link(), each.environment().open(seed));
        interference.add(Raster.interference(steps, truth, each.environment().gaps()));
      } else {
        interference.add("");
        heard.put(each.name(), heard(each, steps, seed));
      }
    }
    return new Illustration(
        bins, interference, heard, invocation.command(), invocation.experimentText());
  }

  /** The places of the peripherals, in groups with the same air, packets and span. */
  private static Collection<List<Integer>> alike(Case aCase) {
    Map<List<Object>, List<Integer>> groups = new LinkedHashMap<>();
    for (int i = 0; i < aCase.heard().size(); i++) {
      PeripheralInfo peripheral = aCase.info().peripherals().get(i);
      PacketSettings packets = peripheral.link().packets().orElseThrow();
      List<Object> key =
          List.of(
              Equivalence.identity().wrap(aCase.heard().get(i)),
              packets.phy(),
              packets.payloadBytes(),
              packets.sender(),
              packets.scaling(),
              peripheral.start(),
              peripheral.length());
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(i);
    }
    return groups.values();
  }

  private static List<Illustration.Heard> heard(Case aCase, Steps steps, long seed) {
    List<PeripheralInfo> peripherals = aCase.info().peripherals();
    return alike(aCase).stream()
        .map(
            group ->
                new Illustration.Heard(
                    group.stream().map(i -> peripherals.get(i).name()).toList(),
                    loss(
                        peripherals.get(group.get(0)),
                        aCase.heard().get(group.get(0)),
                        steps,
                        seed)))
        .toList();
  }

  /** A peripheral's air is known only while it is connected. */
  private static String loss(PeripheralInfo peripheral, Environment heard, Steps steps, long seed) {
    long from = Durations.micros(peripheral.start());
    long until = from + Durations.micros(peripheral.length());
    RangeSet<Long> away = ImmutableRangeSet.of(Range.open(from, until)).complement();
    TrueLoss truth = FirstTryLoss.of(peripheral.link(), heard.open(seed));
    return Raster.interference(
        steps,
        (channel, micros) -> truth.loss(channel, Math.max(from, Math.min(micros, until - 1))),
        heard.gaps().stream()
            .<RangeSet<Long>>map(gaps -> ImmutableRangeSet.copyOf(gaps).union(away))
            .toList());
  }
}
