/* SPDX-License-Identifier: Apache-2.0 */

/*
 * Nordic's QoS report for Zephyr's own controller, which has no hook for it. The linker sends the
 * controller's calls of a function to __wrap_<function> here, except calls from that function's
 * own file. The radio's interrupt counts into a ring, and the controller's thread empties it.
 */

#include <zephyr/version.h>

#if KERNEL_VERSION_NUMBER != 0x040100
#error "CONFIG_AFH_CONTROLLER_REPORTS needs Zephyr 4.1.0, as it hooks into private functions. \
Use that version, or turn the option off and use Nordic's SoftDevice Controller."
#endif

#include <zephyr/kernel.h>
#include <zephyr/bluetooth/buf.h>
#include <zephyr/bluetooth/hci_types.h>
#include <zephyr/drivers/bluetooth.h>
#include <zephyr/sys/byteorder.h>

/* The controller's headers include nothing, so their order matters. */
#include "hal/ccm.h"
#include "hal/radio.h"
#include "util/util.h"
#include "util/memq.h"
#include "util/dbuf.h"
#include "pdu_df.h"
#include "pdu_vendor.h"
#include "pdu.h"
#include "lll.h"
#include "lll_df_types.h"
#include "lll_conn.h"

#define OP_QOS_REPORT_ENABLE 0xFD04
#define SUBEVENT_QOS_REPORT  0x80

/* A power of two, so that the ring's counters may wrap. */
#define RING_SLOTS 4U

/* As it goes to the host: every chip with this radio is little-endian. */
struct report {
	struct bt_hci_evt_hdr header;
	uint8_t subevent;
	uint16_t handle;
	uint16_t event_counter;
	uint8_t channel;
	uint16_t crc_ok;
	uint16_t crc_errors;
	uint16_t naks;
	uint8_t rx_timeout;
} __packed;

/* Zephyr has these in no header that can be included alone. */
int bt_hci_recv(const struct device *dev, struct net_buf *buf);
void ll_rx_sched(void);

struct net_buf *__real_hci_cmd_handle(struct net_buf *command, void **node_rx);
uint8_t __real_ll_rx_get(void **node_rx, uint16_t *handle);
void __real_lll_chan_set(uint32_t channel);
void __real_lll_conn_isr_tx(void *param);
void __real_lll_isr_cleanup(void *param);
uint32_t __real_radio_is_done(void);
void __real_ull_conn_done(struct node_rx_event_done *done);

/* With buffers of their own, reports take none from other events or data, and lose none to them. */
NET_BUF_POOL_FIXED_DEFINE(afh_report_pool, CONFIG_BT_MAX_CONN + 2,
			  BT_BUF_RESERVE + sizeof(struct report), sizeof(struct bt_buf_data), NULL);

static struct {
	/* The link whose event is on air and its slot in the ring, or NULL if it is not counted. */
	const struct lll_conn *link;
	struct report *report;
	uint8_t channel;
	uint8_t sequence_number;

	volatile bool enabled;
	/* Only the radio's interrupt writes the first, and only the thread the second. */
	volatile uint8_t produced;
	volatile uint8_t consumed;
	struct report ring[RING_SLOTS];
} state;

/* The next five functions may run in a zero-latency interrupt, and must not call the kernel. */

void __wrap_lll_chan_set(uint32_t channel)
{
	state.channel = channel;
	__real_lll_chan_set(channel);
}

/* Only the first packet of a central's event ends here: lll_conn.c itself sets up the others. */
void __wrap_lll_conn_isr_tx(void *param)
{
	const struct lll_conn *link = param;

	__real_lll_conn_isr_tx(param);

	if (!state.enabled || (uint8_t)(state.produced - state.consumed) == RING_SLOTS) {
		return;
	}

	state.link = link;
	state.sequence_number = link->sn;
	state.report = &state.ring[state.produced % RING_SLOTS];
	*state.report = (struct report){
		.header = {BT_HCI_EVT_VENDOR,
			   sizeof(struct report) - sizeof(struct bt_hci_evt_hdr)},
		.subevent = SUBEVENT_QOS_REPORT,
		.handle = link->handle,
		/* The link already holds the next event's counter. */
		.event_counter = link->event_counter - 1U,
		.channel = state.channel,
	};
}

/* An intact answer counts as a NAK until the controller is seen to have moved on. */
static void count_acknowledgement(void)
{
	if (state.link->sn != state.sequence_number) {
		state.sequence_number = state.link->sn;
		state.report->naks--;
	}
}

/*
 * The controller asks this once after each time that it listened. Asking again is no option: on
 * some chips, the call advances the radio's timing.
 */
uint32_t __wrap_radio_is_done(void)
{
	uint32_t received = __real_radio_is_done();

	if (state.link == NULL) {
		return received;
	}

	count_acknowledgement();
	if (received == 0U) {
		state.report->rx_timeout = 1U;
	} else if (radio_crc_is_valid() != 0U) {
		state.report->crc_ok++;
		state.report->naks++;
	} else {
		state.report->crc_errors++;
	}

	return received;
}

void __wrap_lll_isr_cleanup(void *param)
{
	if (state.link != NULL) {
		const struct report *report = state.report;

		count_acknowledgement();
		state.link = NULL;
		/* An event that was broken off before its first answer says nothing of the channel.
		 */
		if ((report->crc_ok | report->crc_errors | report->rx_timeout) != 0) {
			compiler_barrier();
			state.produced++;
		}
	}

	__real_lll_isr_cleanup(param);
}

/* Follows each event, in an interrupt that may wake the controller's thread. */
void __wrap_ull_conn_done(struct node_rx_event_done *done)
{
	__real_ull_conn_done(done);

	if (state.produced != state.consumed) {
		ll_rx_sched();
	}
}

/*
 * The controller's thread fetches everything for the host here. The ring is emptied after the fetch
 * and before the thread passes it on, so no report can follow its link's Disconnection Complete.
 */
uint8_t __wrap_ll_rx_get(void **node_rx, uint16_t *handle)
{
	uint8_t completed = __real_ll_rx_get(node_rx, handle);

	while (state.consumed != state.produced) {
		struct net_buf *event =
			state.enabled ? net_buf_alloc(&afh_report_pool, K_NO_WAIT) : NULL;

		compiler_barrier();
		if (event != NULL) {
			net_buf_reserve(event, BT_BUF_RESERVE);
			bt_buf_set_type(event, BT_BUF_EVT);
			net_buf_add_mem(event, &state.ring[state.consumed % RING_SLOTS],
					sizeof(struct report));
			/* Neither the host nor raw HCI looks at the device. */
			bt_hci_recv(NULL, event);
		}
		state.consumed++;
	}

	return completed;
}

struct net_buf *__wrap_hci_cmd_handle(struct net_buf *command, void **node_rx)
{
	const size_t header = sizeof(struct bt_hci_cmd_hdr);
	uint16_t opcode = command->len < header ? BT_OP_NOP : sys_get_le16(command->data);
	uint8_t status = BT_HCI_ERR_INVALID_PARAM;
	struct net_buf *answer;

	if (opcode == BT_HCI_OP_RESET) {
		state.enabled = false;
	}
	if (opcode != OP_QOS_REPORT_ENABLE) {
		return __real_hci_cmd_handle(command, node_rx);
	}

	if (command->len == header + 1U && command->data[header] <= 1U) {
		state.enabled = command->data[header];
		status = BT_HCI_ERR_SUCCESS;
	}
	answer = bt_hci_cmd_complete_create(opcode, sizeof(status));
	net_buf_add_u8(answer, status);

	return answer;
}
