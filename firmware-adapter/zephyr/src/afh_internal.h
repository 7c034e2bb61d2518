/* SPDX-License-Identifier: Apache-2.0 */

/*
 * Bluetooth's callbacks only note what has happened, as a command sent from one could deadlock the
 * host. The thread alone runs the central and sends commands.
 */

#ifndef AFH_INTERNAL_H_
#define AFH_INTERNAL_H_

#include <bluetooth/afh.h>
#include <zephyr/bluetooth/conn.h>
#include <zephyr/kernel.h>

#include "afh_central.h"

/* A link is a state and not a message, so that a full queue cannot lose its start or its end. */
struct afh_host_link {
	const struct bt_conn *conn; /* Null while it is down. */
	uint32_t interval_us;
	uint16_t latency;
	uint16_t subrate_factor;
	uint16_t handle;
	uint8_t connections; /* Counts those that have had this place. */
	uint8_t changes;     /* Counts those, their ends and their new parameters. */
	uint8_t reason;      /* Why the last one ended. */
#ifdef CONFIG_AFH_EVENT_LOG
	bt_addr_t peer;
#endif
};

struct afh_message {
	afh_report report;
	uint8_t link;    /* AFH_MAX_LINKS in one that only wakes the thread. */
	uint8_t changes; /* The link's, when the report came. */
};

extern struct k_msgq afh_queue;

/* Guards the links, and the maps in the status. */
extern struct k_spinlock afh_lock;
extern struct bt_afh_status afh_status;

/* links.c */
void afh_get_link(unsigned int link, struct afh_host_link *copy);
void afh_wake(void);

/* commands.c. The first turns the reports on, or says once that there are none. */
void afh_enable_reports(void);
bool afh_link_has_map(uint16_t handle, afh_map map);

/* Whether it is Zephyr's own controller, which is known once the reports are on. */
extern bool afh_queues_maps;

/* event_log.c */
#ifdef CONFIG_AFH_EVENT_LOG
void afh_log_restart(void);
void afh_log_event(const struct afh_host_link *link, const afh_event *event);
void afh_log_end(const struct afh_host_link *link, int64_t time_us, uint8_t reason);
#else
#define afh_log_restart()                  ((void)0)
#define afh_log_event(link, event)         ((void)(link))
#define afh_log_end(link, time_us, reason) ((void)0)
#endif

#endif /* AFH_INTERNAL_H_ */
