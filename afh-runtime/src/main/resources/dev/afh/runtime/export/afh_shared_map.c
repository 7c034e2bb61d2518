/* SPDX-License-Identifier: Apache-2.0 */

/* The twin of afh's SignTest, Standing, Waivers, Compromise and SharedMap, in that order. */
#include "afh_shared_map.h"

#if AFH_MAX_LINKS > 1

#define ALLOWED AFH_LINK_ALLOWED_CHANNELS

static int32_t least(int32_t one, int32_t other) { return one < other ? one : other; }

static int32_t most(int32_t one, int32_t other) { return one > other ? one : other; }

/*
 * The sign test. An event on a suspect channel is paired with the next event on another, so a fade,
 * which strikes both, proves nothing. A pair in which only one lost a packet moves the credit.
 */

#define WIN 256          /* What a pair for the claim adds. */
#define TRUST (4 * WIN)  /* The credit that a new claim is given. */
#define DEFEAT (2 * WIN) /* What a pair against it takes away. */
#define LIMIT (16 * WIN)

static void add_suspect(afh_sign_test *test, int has_lost) {
  test->has_suspect = 1;
  test->has_suspect_lost = (uint8_t)has_lost;
}

/* `change` is what the event does to the credit by itself, beside any pair. */
static void add_other(afh_sign_test *test, int has_lost, int32_t change) {
  int32_t pair = 0;
  if (test->has_suspect && test->has_suspect_lost != has_lost) {
    pair = has_lost ? -DEFEAT : WIN;
  }
  test->has_suspect = 0;
  test->credit = (int16_t)most(-LIMIT, least(test->credit + pair + change, LIMIT));
}

/*
 * A link's standing. One that loses far more than the best is weak, and is heard only while its
 * wishes are proven. But the map may be why it is weak, so now and then it gets a trial of every
 * channel that it wants, which goes on for as long as those that it had before prove worse.
 */

#define ALL_LOST 65536  /* A loss in every event. */
#define FIRST_MEMORY 32 /* The events that the loss is a mean of, at first and in the end. */
#define MEMORY 256
#define WEAK_MARGIN                                                                                \
  (ALL_LOST / 100)            /* A weak link loses over twice what the best does, and this. */
#define WEAR (WIN / 4)        /* What a loss on a channel that was to be good takes from a claim. */
#define TRIAL_WEAR (WIN / 64) /* What a delivery takes from a trial. */
#define GRIEVANCE 32          /* What a loss adds to the grievance. Any other event takes 1 away. */
#define FIRST_PATIENCE (16 * GRIEVANCE) /* The grievance that earns the first trial. */
#define PATIENCE_FACTOR 8
#define MOST_PATIENCE (2048 * GRIEVANCE)

static int is_heard(const afh_standing *standing) {
  return standing->is_proven || !standing->is_weak;
}

static int is_on_trial(const afh_standing *standing) { return standing->trial.credit > 0; }

/* A delivery restores a little of the first trust. */
static void test_wishes(afh_standing *standing, afh_map channel, int has_lost, afh_map wanted) {
  afh_sign_test *wishes = &standing->wishes;
  standing->doubted |= ~wanted;
  if (standing->doubted & channel) {
    standing->doubted &= ~channel;
    add_suspect(wishes, has_lost);
  } else {
    int32_t change = has_lost ? -WEAR : wishes->credit < TRUST;
    add_other(wishes, has_lost, standing->is_proven ? change : 0);
    standing->is_proven = standing->is_proven ? wishes->credit > 0 : wishes->credit >= TRUST;
  }
}

/* A trial is worth its cost if the map lacks a quarter of the channels that the link wants. */
static void consider_trial(afh_standing *standing, int is_aggrieved, afh_map wanted, afh_map sent) {
  standing->grievance =
      most(0, least(standing->grievance + (is_aggrieved ? GRIEVANCE : -1), standing->patience));
  if (standing->grievance == standing->patience &&
      4 * afh_map_size(wanted & ~sent) >= afh_map_size(wanted)) {
    standing->trial = (afh_sign_test){.credit = TRUST};
    standing->before_trial = sent;
    standing->grievance = 0;
    standing->patience = least(standing->patience * PATIENCE_FACTOR, MOST_PATIENCE);
  }
}

/* Notes an event with packets, by what the link wanted before it. */
static void add_event(afh_standing *standing, afh_map channel, int has_lost, afh_map wanted,
                      afh_map sent, int32_t least_loss) {
  standing->memory = (int16_t)least(standing->memory + 1, MEMORY);
  standing->loss += ((has_lost ? ALL_LOST : 0) - standing->loss) / standing->memory;
  if (has_lost) {
    standing->is_weak = standing->loss > 2 * least_loss + WEAK_MARGIN;
  }
  test_wishes(standing, channel, has_lost, wanted);
  if (!is_on_trial(standing)) {
    consider_trial(standing, has_lost && standing->is_weak && (sent & channel), wanted, sent);
  } else if (wanted & standing->before_trial & channel) {
    add_suspect(&standing->trial, has_lost);
  } else if (wanted & channel) {
    add_other(&standing->trial, has_lost, has_lost ? -WEAR : -TRIAL_WEAR);
  }
}

/* Waivers. When a quicker link takes a channel back, a slow one must not hold up the probe. */

static void waive(afh_peer *peer, afh_map unwanted) { peer->waived |= unwanted & ~peer->confirmed; }

static void end_waiver_on_loss(afh_peer *peer, afh_map channel, afh_map sent) {
  peer->confirmed |= peer->waived & sent & channel;
  peer->waived &= ~channel;
}

/* Should it drop one of these channels again, that is a new objection. */
static void end_waivers_of_wanted(afh_peer *peer) {
  peer->waived &= ~peer->wanted;
  peer->confirmed &= ~peer->wanted;
}

static afh_map objections(const afh_peer *peer) {
  return peer->wanted != 0 && is_heard(&peer->standing) ? ALLOWED & ~peer->wanted & ~peer->waived
                                                        : 0;
}

/*
 * The compromise adds channels, the least harmful first, until the map has reached the floor and is
 * fair: no link whose wishes are proven meets what it objects to more often than without AFH.
 */

/* Large enough to divide by a count of channels, and small enough for sums in 32 bits. */
#define WEIGHT 55440

/* The odds must be better by up to 1.75 in a small map, which may be a link's very worst. */
static int is_fair(const afh_shared_map *shared, afh_map map) {
  const int32_t all = afh_map_size(ALLOWED);
  const int32_t size = afh_map_size(map);
  for (const afh_peer *peer = shared->peers; peer < shared->peers + AFH_MAX_LINKS; peer++) {
    afh_map channels = objections(peer);
    if (channels != 0 && peer->standing.is_proven) {
      int32_t objected = afh_map_size(channels);
      int32_t overruled = afh_map_size(channels & map);
      if (overruled * (all - objected) * (7 * all - 3 * size) >
          objected * (size - overruled) * 4 * all) {
        return 0;
      }
    }
  }
  return 1;
}

/*
 * An objection weighs more, the fewer its link has and the more of them are overruled already. Of
 * equal channels, one in the map last sent spares an update.
 */
static afh_map least_harmful(const afh_shared_map *shared, afh_map map, afh_map sent) {
  int32_t harm[AFH_CHANNEL_COUNT] = {0};
  for (const afh_peer *peer = shared->peers; peer < shared->peers + AFH_MAX_LINKS; peer++) {
    afh_map objected = objections(peer);
    if (objected != 0) {
      int32_t weight = WEIGHT * (2 * afh_map_size(objected & map) + 1) / afh_map_size(objected);
      int32_t *sum = harm;
      for (afh_map rest = objected & ~map; rest != 0; rest >>= 1) {
        *sum++ += (int32_t)(rest & 1) * weight;
      }
    }
  }
  afh_map best = 0;
  int32_t least_rank = INT32_MAX;
  afh_map channel = 1;
  for (int index = 0; index < AFH_CHANNEL_COUNT; index++, channel <<= 1) {
    int32_t rank = 2 * harm[index] + !(sent & channel);
    if ((ALLOWED & ~map & channel) && rank < least_rank) {
      least_rank = rank;
      best = channel;
    }
  }
  return best;
}

/* It ends at the allowed channels if not before, as those are fair to all. */
static afh_map widen(const afh_shared_map *shared, afh_map map, afh_map sent) {
  while (afh_map_size(map) < AFH_LINK_MIN_CHANNELS || !is_fair(shared, map)) {
    map |= least_harmful(shared, map, sent);
  }
  return map;
}

/* The one map. A channel is left out if no link wants it, or if one that is heard objects to it. */

static void judge(const afh_shared_map *shared, afh_peer *peer, const afh_event *event,
                  afh_map sent) {
  const afh_map channel = AFH_CHANNEL(event->channel);
  const int has_lost = event->transmitted > event->acknowledged;
  int32_t least_loss = ALL_LOST;
  if (has_lost) {
    end_waiver_on_loss(peer, channel, sent);
    for (const afh_peer *other = shared->peers; other < shared->peers + AFH_MAX_LINKS; other++) {
      least_loss = other->wanted != 0 ? least(least_loss, other->standing.loss) : least_loss;
    }
  }
  if (event->transmitted > 0) {
    add_event(&peer->standing, channel, has_lost, peer->wanted, sent, least_loss);
  }
}

static afh_map choose(const afh_shared_map *shared, afh_map sent) {
  afh_map wanted_by_any = 0;
  afh_map objected = 0;
  afh_map on_trial = 0;
  for (const afh_peer *peer = shared->peers; peer < shared->peers + AFH_MAX_LINKS; peer++) {
    wanted_by_any |= peer->wanted;
    objected |= objections(peer);
    on_trial |= is_on_trial(&peer->standing) ? peer->wanted : 0;
  }
  if (shared->connected == 1) {
    return wanted_by_any;
  }
  afh_map agreed = (wanted_by_any & ~objected) | on_trial;
  if (on_trial == 0 && afh_map_size(agreed) >= AFH_LINK_MIN_CHANNELS) {
    return agreed;
  }
  return widen(shared, agreed, sent);
}

void afh_shared_map_connect(afh_shared_map *shared, unsigned link,
                            const afh_parameters *parameters) {
  shared->connected += shared->peers[link].wanted == 0;
  shared->peers[link] = (afh_peer){
      .wanted = ALLOWED,
      .standing = {.wishes = {.credit = TRUST},
                   .patience = FIRST_PATIENCE,
                   .memory = FIRST_MEMORY,
                   .is_proven = 1},
  };
  afh_shared_map_set_parameters(shared, link, parameters);
  shared->map = 0;
}

void afh_shared_map_set_parameters(afh_shared_map *shared, unsigned link,
                                   const afh_parameters *parameters) {
  shared->peers[link].wake_us =
      afh_subrated_interval_us(parameters) * (parameters->peripheral_latency + 1);
}

void afh_shared_map_disconnect(afh_shared_map *shared, unsigned link) {
  shared->connected -= shared->peers[link].wanted != 0;
  shared->peers[link] = (afh_peer){.wanted = 0};
  shared->map = 0;
}

void afh_shared_map_on_event(afh_shared_map *shared, unsigned link, const afh_event *event,
                             afh_map wanted, afh_map sent) {
  afh_peer *peer = &shared->peers[link];
  if (shared->connected == 1) {
    peer->wanted = wanted;
    shared->map = 0;
    return;
  }
  const afh_standing *standing = &peer->standing;
  const afh_map wanted_before = peer->wanted;
  const afh_map objected_before = objections(peer);
  const int was_proven = standing->is_proven;
  const int was_on_trial = is_on_trial(standing);
  judge(shared, peer, event, sent);
  peer->wanted = wanted;
  end_waivers_of_wanted(peer);
  const afh_map taken_back = wanted & ~wanted_before;
  if (taken_back != 0 && is_heard(standing)) {
    for (afh_peer *other = shared->peers; other < shared->peers + AFH_MAX_LINKS; other++) {
      if (other->wake_us > peer->wake_us) {
        waive(other, taken_back & ~other->wanted);
      }
    }
  }
  if (wanted != wanted_before || objections(peer) != objected_before ||
      standing->is_proven != was_proven || is_on_trial(standing) != was_on_trial) {
    shared->map = 0;
  }
}

afh_map afh_shared_map_wanted(afh_shared_map *shared, afh_map sent) {
  if (shared->map == 0 || shared->sent != sent) {
    shared->sent = sent;
    shared->map = choose(shared, sent);
  }
  return shared->map;
}

#endif
