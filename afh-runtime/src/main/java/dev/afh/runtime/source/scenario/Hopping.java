package dev.afh.runtime.source.scenario;

import dev.afh.runtime.central.RandomStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Moves among shapes at fixed times, visiting each once in a seeded order before it repeats any.
 */
record Hopping(List<LossShape> shapes, long dwellMicros) implements Interferer {
  @Override
  public Emission at(long timeMicros, RandomStream random) {
    long hop = timeMicros / dwellMicros;
    List<LossShape> order = new ArrayList<>(shapes);
    Collections.shuffle(order, random.split(hop / shapes.size()).generator());
    return new Emission(order.get((int) (hop % shapes.size())), (hop + 1) * dwellMicros);
  }
}
