package dev.afh.spectrum;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Explains the losses by a background, lone channels and a few interferers, all acting
 * independently. Each part is updated by Bayes' rule against what the others expect, so a loss that
 * one accounts for is little evidence for another. Any loss may also be a new interferer's first.
 */
final class Explanation {
  private static final int INTERFERERS = 6;

  /** The chance of a new interferer in each event, on a link that has seen none lately. */
  private static final double LEAST_ARRIVAL_RATE = 1e-4;

  /** What each confirmed interferer adds to that chance. */
  private static final double RATE_PER_ARRIVAL = 1.5e-4;

  /** The events over which arrivals are forgotten. */
  private static final double ARRIVAL_MEMORY = 10_000;

  /** A suspect gives way only to one that is this much likelier, as it has gathered evidence. */
  private static final double SENIORITY = 2;

  /** One fit is earned in this many events, which bounds the average cost. */
  private static final int EVENTS_PER_FIT = 12;

  /** Fits are saved up for when an interferer arrives. */
  private static final int MAX_FIT_CREDIT = 16 * EVENTS_PER_FIT;

  private static final double URGENT = 0.7;

  private final Background background = new Background();
  private final LoneChannels lone = new LoneChannels();
  private final Interferer[] interferers =
      Stream.generate(Interferer::new).limit(INTERFERERS).toArray(Interferer[]::new);
  private final ShapeFit fit = new ShapeFit();
  private int fitCredit = MAX_FIT_CREDIT;

  /** To a new link, all that is already on the air arrives at once. */
  private double recentArrivals = 2;

  List<Interferer> interferers() {
    return List.of(interferers);
  }

  /** Writes the expected loss of every channel. */
  void predict(float[] losses) {
    for (int channel = 0; channel < losses.length; channel++) {
      losses[channel] = (float) (1 - (1 - background.loss()) * (1 - lone.loss(channel)));
    }
    for (Interferer interferer : interferers) {
      if (interferer.isLive()) {
        for (int channel = 0; channel < losses.length; channel++) {
          losses[channel] += (float) ((1 - losses[channel]) * interferer.loss(channel));
        }
      }
    }
  }

  /** The interferer that costs the channel most, or null if the channel's own loss is higher. */
  @Nullable Interferer culprit(int channel) {
    Interferer culprit = null;
    double worst = lone.loss(channel);
    for (Interferer interferer : interferers) {
      if (interferer.isLive() && interferer.loss(channel) > worst) {
        culprit = interferer;
        worst = interferer.loss(channel);
      }
    }
    return culprit;
  }

  /** The probability that the channel has no loss of its own. */
  double cleanByItself(int channel) {
    return lone.clean(channel);
  }

  void elapse(double events) {
    recentArrivals /= 1 + events / ARRIVAL_MEMORY;
    lone.elapse(events);
    for (Interferer interferer : interferers) {
      if (interferer.isLive()) {
        interferer.elapse(events);
      }
    }
  }

  void onDelivery(int channel) {
    background.onDelivery();
    lone.onDelivery(channel);
    for (Interferer interferer : interferers) {
      if (interferer.isLive()) {
        interferer.onDelivery(channel);
      }
    }
  }

  void onLoss(int channel) {
    double delivery = (1 - background.loss()) * (1 - lone.loss(channel));
    for (Interferer interferer : interferers) {
      delivery *= 1 - interferer.loss(channel);
    }
    background.onLoss(1 - delivery / (1 - background.loss()));
    lone.onLoss(channel, 1 - delivery / (1 - lone.loss(channel)));
    for (Interferer interferer : interferers) {
      if (interferer.isLive()) {
        interferer.onLoss(channel, 1 - delivery / (1 - interferer.loss(channel)));
        if (interferer.confirm()) {
          recentArrivals++;
          lone.cedeTo(interferer);
        }
      }
    }
    suspectNewcomer(channel, 1 - delivery);
  }

  /** Called once in each event: fits the shape that needs it most, if a fit has been earned. */
  void refine() {
    fitCredit = Math.min(fitCredit + 1, MAX_FIT_CREDIT);
    if (fitCredit < EVENTS_PER_FIT) {
      return;
    }
    Interferer stalest = null;
    double highest = URGENT;
    for (Interferer interferer : interferers) {
      if (interferer.isLive() && interferer.urgency() > highest) {
        stalest = interferer;
        highest = interferer.urgency();
      }
    }
    if (stalest != null) {
      stalest.refit(fit);
      fitCredit -= EVENTS_PER_FIT;
    }
  }

  private void suspectNewcomer(int channel, double expectedLoss) {
    double arrivalRate = LEAST_ARRIVAL_RATE + RATE_PER_ARRIVAL * recentArrivals;
    double probability = arrivalRate / (arrivalRate + expectedLoss);
    Interferer weakest = interferers[0];
    for (Interferer interferer : interferers) {
      weakest = interferer.presence() < weakest.presence() ? interferer : weakest;
    }
    if (probability > SENIORITY * weakest.presence()) {
      weakest.suspect(channel, probability);
    }
  }
}
