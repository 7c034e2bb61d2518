/* SPDX-License-Identifier: Apache-2.0 */

/*
 * Logs each event as the policy sees it. A line needs no other, as a log may begin anywhere. afh
 * reads this layout, and must go on reading it.
 */

#include <zephyr/bluetooth/hci.h>
#include <zephyr/logging/log.h>

#include "afh_internal.h"

LOG_MODULE_REGISTER(afh_event, LOG_LEVEL_INF);

/* Link time begins again with the central. This brings it near the uptime, or is -1. */
static int64_t offset_us;

void afh_log_restart(void)
{
	offset_us = -1;
}

/* Not every build prints 64 bits at once. */
static void log_line(const struct afh_host_link *link, const afh_event *event, const char *drop)
{
	const int64_t time_us = offset_us + event->time_us;
	char peer[BT_ADDR_STR_LEN];

	bt_addr_to_str(&link->peer, peer, sizeof(peer));
	LOG_INF("t=%u.%06u peer=%s us=%u ch=%d tx=%d ack=%d crc=%d to=%d map=%02x%08x drop=%s",
		(unsigned int)(time_us / USEC_PER_SEC), (unsigned int)(time_us % USEC_PER_SEC),
		peer, (unsigned int)(link->interval_us * link->subrate_factor), (int)event->channel,
		(int)event->transmitted, (int)event->acknowledged, (int)event->crc_errors,
		(int)event->rx_timeout, (unsigned int)(event->active_map >> 32),
		(unsigned int)(uint32_t)event->active_map, drop);
}

void afh_log_event(const struct afh_host_link *link, const afh_event *event)
{
	if (offset_us < 0) {
		offset_us = k_uptime_get() * USEC_PER_MSEC;
	}
	log_line(link, event, "no");
}

void afh_log_end(const struct afh_host_link *link, int64_t time_us, uint8_t reason)
{
	const afh_event none = {.time_us = time_us, .active_map = AFH_ALL_CHANNELS};

	if (offset_us >= 0 && reason == BT_HCI_ERR_CONN_TIMEOUT) {
		log_line(link, &none, "supervision_timeout");
	} else if (offset_us >= 0 && reason == BT_HCI_ERR_INSTANT_PASSED) {
		log_line(link, &none, "instant_passed");
	}
}
