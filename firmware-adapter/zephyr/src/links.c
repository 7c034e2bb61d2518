/* SPDX-License-Identifier: Apache-2.0 */

/* The callbacks, which keep the table of links and fill the queue. None of them waits. */

#include <zephyr/bluetooth/hci.h>
#include <zephyr/init.h>
#include <zephyr/sys/byteorder.h>

#include "afh_internal.h"

#define QOS_REPORT        0x80
#define QOS_REPORT_LENGTH 13

#define INTERVAL_UNIT_US 1250U

/* Nordic's Low Latency Packet Mode gives an interval of 1 to 7 ms as this plus the number. */
#define LOW_LATENCY_BASE 0x0D00U

K_MSGQ_DEFINE(afh_queue, sizeof(struct afh_message), CONFIG_AFH_QUEUE_SIZE, 2);

struct k_spinlock afh_lock;

static struct afh_host_link links[AFH_MAX_LINKS];

void afh_get_link(unsigned int link, struct afh_host_link *copy)
{
	K_SPINLOCK(&afh_lock) {
		*copy = links[link];
	}
}

/* If the queue is full, the thread is awake anyway. */
void afh_wake(void)
{
	const struct afh_message message = {.link = AFH_MAX_LINKS};

	(void)k_msgq_put(&afh_queue, &message, K_NO_WAIT);
}

/* Both return AFH_MAX_LINKS if there is none. */

static unsigned int link_of(const struct bt_conn *conn)
{
	unsigned int link = 0;

	while (link < AFH_MAX_LINKS && links[link].conn != conn) {
		link++;
	}
	return link;
}

static unsigned int link_with_handle(uint16_t handle)
{
	unsigned int link = 0;

	while (link < AFH_MAX_LINKS && (links[link].conn == NULL || links[link].handle != handle)) {
		link++;
	}
	return link;
}

/* Bluetooth calls back from cooperative threads, so no two changes overlap. */
static void change(unsigned int link, struct afh_host_link *changed)
{
	changed->changes++;
	K_SPINLOCK(&afh_lock) {
		links[link] = *changed;
	}
	afh_wake();
}

bool bt_afh_on_vendor_event(struct net_buf_simple *event)
{
	const uint8_t *fields = event->data;

	if (!afh_status.has_reports || event->len != QOS_REPORT_LENGTH || fields[0] != QOS_REPORT) {
		return false;
	}

	const unsigned int link = link_with_handle(sys_get_le16(&fields[1]));

	if (link < AFH_MAX_LINKS) {
		const struct afh_message message = {
			.report.event_counter = sys_get_le16(&fields[3]),
			.report.channel_index = fields[5],
			.report.crc_ok_count = sys_get_le16(&fields[6]),
			.report.crc_error_count = sys_get_le16(&fields[8]),
			.report.nak_count = sys_get_le16(&fields[10]),
			.report.rx_timeout = fields[12] & 1U,
			.link = (uint8_t)link,
			.changes = links[link].changes,
		};

		if (k_msgq_put(&afh_queue, &message, K_NO_WAIT) != 0) {
			afh_status.dropped_reports++;
		}
	}
	return true;
}

static void on_connected(struct bt_conn *conn, uint8_t err)
{
	struct bt_conn_info info;
	uint16_t handle;

	if (err != 0 || bt_conn_get_info(conn, &info) != 0 || info.type != BT_CONN_TYPE_LE ||
	    info.role != BT_CONN_ROLE_CENTRAL || bt_hci_get_conn_handle(conn, &handle) != 0) {
		return;
	}

	/* The host tells of an end late, so a handle can be back before that. */
	unsigned int link = link_with_handle(handle);

	link = link < AFH_MAX_LINKS ? link : link_of(NULL);
	if (link < AFH_MAX_LINKS) {
		struct afh_host_link changed = links[link];

		changed.reason = changed.conn == NULL ? changed.reason : BT_HCI_ERR_UNSPECIFIED;
		changed.conn = conn;
		changed.handle = handle;
#ifdef AFH_HAS_INTERVAL_US
		changed.interval_us = info.le.interval_us;
#else
		changed.interval_us = info.le.interval * INTERVAL_UNIT_US;
#endif
		changed.latency = info.le.latency;
		changed.subrate_factor = 1;
		changed.connections++;
#ifdef CONFIG_AFH_EVENT_LOG
		changed.peer = info.le.dst->a;
#endif
		change(link, &changed);
	}
}

/* Gives a free place to a link that had none. */
static void adopt(struct bt_conn *conn, void *unused)
{
	ARG_UNUSED(unused);
	if (link_of(conn) == AFH_MAX_LINKS) {
		on_connected(conn, 0);
	}
}

static void on_disconnected(struct bt_conn *conn, uint8_t reason)
{
	const unsigned int link = link_of(conn);

	if (link < AFH_MAX_LINKS) {
		struct afh_host_link changed = links[link];

		changed.conn = NULL;
		changed.reason = reason;
		change(link, &changed);
		if (AFH_MAX_LINKS < CONFIG_BT_MAX_CONN) {
			bt_conn_foreach(BT_CONN_TYPE_LE, adopt, NULL);
		}
	}
}

static void on_updated(struct bt_conn *conn, uint16_t interval, uint16_t latency, uint16_t timeout)
{
	const unsigned int link = link_of(conn);

	ARG_UNUSED(timeout);
	if (link < AFH_MAX_LINKS) {
		struct afh_host_link changed = links[link];

		changed.interval_us = interval > LOW_LATENCY_BASE
					      ? (interval - LOW_LATENCY_BASE) * USEC_PER_MSEC
					      : interval * INTERVAL_UNIT_US;
		changed.latency = latency;
		if (changed.interval_us != links[link].interval_us) {
			changed.subrate_factor = 1;
		}
		change(link, &changed);
	}
}

#ifdef CONFIG_BT_SUBRATING
static void on_subrated(struct bt_conn *conn, const struct bt_conn_le_subrate_changed *subrating)
{
	const unsigned int link = link_of(conn);

	if (link < AFH_MAX_LINKS && subrating->status == 0) {
		struct afh_host_link changed = links[link];

		changed.subrate_factor = subrating->factor;
		changed.latency = subrating->peripheral_latency;
		change(link, &changed);
	}
}
#endif

BT_CONN_CB_DEFINE(afh_callbacks) = {
	.connected = on_connected,
	.disconnected = on_disconnected,
	.le_param_updated = on_updated,
#ifdef CONFIG_BT_SUBRATING
	.subrate_changed = on_subrated,
#endif
};

#ifdef CONFIG_LTO

/* Before the application runs, so that afh never replaces a callback of the application's. */
static int take_vendor_events(void)
{
	return bt_hci_register_vnd_evt_cb(bt_afh_on_vendor_event);
}

#else

/* The linker sends the application's call here. */
int __real_bt_hci_register_vnd_evt_cb(bt_hci_vnd_evt_cb_t *callback);

static bt_hci_vnd_evt_cb_t *application;

int __wrap_bt_hci_register_vnd_evt_cb(bt_hci_vnd_evt_cb_t *callback)
{
	application = callback;
	return 0;
}

/* The application sees the reports too, as it may have asked for them itself. */
static bool share_vendor_event(struct net_buf_simple *event)
{
	const bool is_report = bt_afh_on_vendor_event(event);

	return (application != NULL && application(event)) || is_report;
}

static int take_vendor_events(void)
{
	return __real_bt_hci_register_vnd_evt_cb(share_vendor_event);
}

#endif

SYS_INIT(take_vendor_events, POST_KERNEL, 0);
