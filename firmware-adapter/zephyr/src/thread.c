/* SPDX-License-Identifier: Apache-2.0 */

/* The thread, which gives the central its reports and the controller its maps. */

#include <zephyr/bluetooth/bluetooth.h>
#include <zephyr/bluetooth/hci.h>
#include <zephyr/logging/log.h>
#include <zephyr/sys/byteorder.h>

#include "afh_internal.h"

LOG_MODULE_REGISTER(afh, CONFIG_AFH_LOG_LEVEL);

BUILD_ASSERT((AFH_POLICY_REQUIRED & (AFH_RSSI | AFH_ENERGY)) == 0,
	     "This policy needs RSSI or energy surveys, which CONFIG_AFH does not give; call "
	     "afh_loop.h or afh_central.h from your application");

/* HCI's 1 s between maps, counted from the controller's answer, and room for the clock's error. */
#define SPACING_MS 1002U

/* No link lives for longer without an event. */
#define SILENCE_MS 32000U

afh_map afh_allowed_channels;

struct bt_afh_status afh_status = {
	.map = AFH_ALL_CHANNELS,
	.allowed_channels = AFH_EXPORTED_CHANNELS,
	.is_enabled = true,
};

static afh_central central;

/* The links as the central knows them. */
static struct afh_host_link known[AFH_MAX_LINKS];

static uint8_t offered[AFH_MAP_BYTES];
static uint32_t answer_ms = 0U - SPACING_MS;
static uint32_t last_step_ms;
static bool is_enabled;

/* The controller, or one of its links, lacks the map that the central takes it to have. */
static bool must_repeat;

void afh_on_link_event(unsigned int link, const afh_event *event)
{
	afh_status.transmitted += (uint32_t)event->transmitted;
	afh_status.acknowledged += (uint32_t)event->acknowledged;
	afh_log_event(&known[link], event);
}

static void note_map(afh_map map)
{
	K_SPINLOCK(&afh_lock) {
		afh_status.map = map;
	}
}

/* Ends every policy. Each link that is up gets a new one when it is next followed. */
static void restart(void)
{
	for (unsigned int link = 0; link < AFH_MAX_LINKS; link++) {
		afh_central_disconnect_link(&central, link, BT_HCI_ERR_UNSPECIFIED);
		known[link].conn = NULL;
	}
	K_SPINLOCK(&afh_lock) {
		afh_allowed_channels = afh_status.allowed_channels;
		is_enabled = afh_status.is_enabled;
	}
	afh_status.links = 0;
	afh_central_init(&central, offered);
	must_repeat = afh_status.map != afh_allowed_channels;
	afh_log_restart();
}

/* Link time runs ahead while old reports are handled, so only the real clock can pace. */
static bool may_send(void)
{
	return bt_is_ready() && k_uptime_get_32() - answer_ms >= SPACING_MS;
}

static void send(void)
{
	if (must_repeat) {
		sys_put_le40(central.sent, offered);
	}
	if (bt_le_set_chan_map(offered) == 0) {
		if (!must_repeat) {
			afh_central_on_sent(&central);
		}
		note_map(central.sent);
		afh_status.updates++;
		must_repeat = false;
	} else {
		afh_status.refused_updates++;
	}
	answer_ms = k_uptime_get_32();
	afh_central_hold(&central, true);
}

/* Tells the central what has become of a link. */
static void follow(unsigned int link)
{
	struct afh_host_link *was = &known[link];
	struct afh_host_link now;

	afh_get_link(link, &now);
	if (was->conn != NULL && (now.conn == NULL || now.connections != was->connections)) {
		afh_log_end(was, central.time_us, now.reason);
		afh_central_disconnect_link(&central, link, now.reason);
		afh_status.links--;
		was->conn = NULL;
	}
	if (now.conn != NULL && was->conn == NULL) {
		if (afh_status.links++ == 0) {
			afh_enable_reports();
			afh_central_wait_for_all(&central, afh_queues_maps);
		}
		/*
		 * Zephyr's controller gives a link the map from when it began to connect, and
		 * bt_disable() clears the map.
		 */
		if (afh_status.updates > 0 && !afh_link_has_map(now.handle, central.sent)) {
			must_repeat = true;
			afh_central_hold(&central, true);
		}
		afh_central_connect_link(&central, link, now.interval_us, now.latency,
					 k_cycle_get_32());
	} else if (now.changes == was->changes) {
		return;
	}
	afh_central_set_link_parameters(&central, link, now.interval_us, now.latency);
	if (IS_ENABLED(CONFIG_BT_SUBRATING)) {
		afh_central_set_link_subrating(&central, link, now.subrate_factor, now.latency);
	}
	*was = now;
}

static void on_report(const struct afh_message *message)
{
	const struct afh_host_link *link = &known[message->link];

	if (link->conn == NULL || link->changes != message->changes) {
		follow(message->link);
	}
	/* Otherwise the link has changed again while the report waited. */
	if (link->changes == message->changes &&
	    afh_central_on_link_report(&central, message->link, &message->report, offered)) {
		send();
	}
}

/* A map that no reports keep up to date may do more harm than good. */
static bool is_silent(uint32_t waited_ms)
{
	static bool has_warned;
	const bool is_so =
		afh_status.has_reports && afh_status.links > 0 && waited_ms >= SILENCE_MS;

	if (is_so && !has_warned) {
		has_warned = true;
		LOG_WRN("No AFH, as no QoS report arrives; with CONFIG_LTO, call "
			"bt_afh_on_vendor_event() from any callback for vendor events");
	}
	return is_so;
}

static void step(const struct afh_message *message)
{
	const uint32_t now_ms = k_uptime_get_32();
	const uint32_t waited_ms = now_ms - last_step_ms;

	last_step_ms = now_ms;
	if (afh_status.map != AFH_ALL_CHANNELS && !bt_is_ready()) {
		note_map(AFH_ALL_CHANNELS);
		restart();
	} else if (is_silent(waited_ms) || afh_status.is_enabled != is_enabled ||
		   afh_status.allowed_channels != afh_allowed_channels) {
		restart();
	}

	const bool is_free = may_send();

	afh_central_hold(&central, !is_free || !is_enabled || must_repeat);
	if (afh_central_on_idle(&central, (int64_t)waited_ms * USEC_PER_MSEC, offered) ||
	    (must_repeat && is_free)) {
		send();
	}
	if (message->link < AFH_MAX_LINKS) {
		on_report(message);
	}
	/* The end of a link comes after the reports that it has left in the queue. */
	for (unsigned int link = 0; link < AFH_MAX_LINKS; link++) {
		if (k_msgq_num_used_get(&afh_queue) == 0) {
			follow(link);
		}
	}
}

/*
 * Zephyr does not tell of bt_enable(), so blocked channels have to poll for it: often at the start,
 * to be ahead of the first link.
 */
static uint32_t longest_wait_ms(void)
{
	if (must_repeat) {
		return last_step_ms < 10U * MSEC_PER_SEC ? 10 : 100;
	}
	if (central.must_return) {
		return 10;
	}
	if (afh_status.links > 0) {
		return afh_status.has_reports ? SILENCE_MS : 0;
	}
	return central.sent != afh_allowed_channels ? MSEC_PER_SEC : 0;
}

static void run(void *first, void *second, void *third)
{
	ARG_UNUSED(first);
	ARG_UNUSED(second);
	ARG_UNUSED(third);

	restart();
	for (;;) {
		struct afh_message message = {.link = AFH_MAX_LINKS};
		const uint32_t wait_ms = longest_wait_ms();

		(void)k_msgq_get(&afh_queue, &message, wait_ms > 0 ? K_MSEC(wait_ms) : K_FOREVER);
		step(&message);
	}
}

K_THREAD_DEFINE(afh, CONFIG_AFH_THREAD_STACK_SIZE, run, NULL, NULL, NULL,
		CONFIG_AFH_THREAD_PRIORITY, K_FP_REGS, 0);
