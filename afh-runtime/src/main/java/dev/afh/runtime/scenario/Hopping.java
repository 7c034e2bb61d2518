package dev.afh.runtime.scenario;

import dev.afh.runtime.simulation.Luck;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Moves among shapes at fixed times, visiting each once in a seeded order before it repeats any.
 */
record Hopping(List<LossShape> shapes, long dwellMicros) implements Interferer {
  @Override
  public Emission at(long timeMicros, Luck luck) {
    long hop = timeMicros / dwellMicros;
    List<LossShape> order = new ArrayList<>(shapes);
    Collections.shuffle(order, luck.split(hop / shapes.size()).generator());
    return new Emission(order.get((int) (hop % shapes.size())), (hop + 1) * dwellMicros);
  }
}
