/* SPDX-License-Identifier: Apache-2.0 */

/* The commands that Zephyr has no function for. Each waits for its answer. */

#include <zephyr/bluetooth/hci.h>
#include <zephyr/logging/log.h>
#include <zephyr/sys/byteorder.h>

#include "afh_internal.h"

LOG_MODULE_DECLARE(afh, CONFIG_AFH_LOG_LEVEL);

#define QOS_REPORT_ENABLE 0xFD04

#define COMPANY_NORDIC           0x0059
#define COMPANY_LINUX_FOUNDATION 0x05F1

bool afh_queues_maps = IS_ENABLED(CONFIG_BT_LL_SW_SPLIT);

/* The parameters are one number of so many bytes. */
static bool ask(uint16_t opcode, uint16_t parameters, uint8_t length, struct net_buf **answer)
{
#ifdef AFH_HAS_COMMAND_ALLOC
	struct net_buf *command = bt_hci_cmd_alloc(K_FOREVER);
#else
	struct net_buf *command = bt_hci_cmd_create(opcode, length);
#endif

	if (command == NULL) {
		return false;
	}
	for (; length > 0; length--, parameters >>= 8) {
		net_buf_add_u8(command, (uint8_t)parameters);
	}
	return bt_hci_cmd_send_sync(opcode, command, answer) == 0;
}

/* Another maker's controller could take the vendor opcode for anything. */
static bool may_have_reports(void)
{
	struct net_buf *answer;

	if (IS_ENABLED(CONFIG_BT_LL_SOFTDEVICE) || IS_ENABLED(CONFIG_BT_LL_SW_SPLIT)) {
		return IS_ENABLED(CONFIG_BT_LL_SOFTDEVICE) ||
		       IS_ENABLED(CONFIG_AFH_CONTROLLER_REPORTS);
	}
	if (!ask(BT_HCI_OP_READ_LOCAL_VERSION_INFO, 0, 0, &answer)) {
		return false;
	}

	const struct bt_hci_rp_read_local_version_info *version = (const void *)answer->data;
	const uint16_t company = sys_le16_to_cpu(version->manufacturer);

	net_buf_unref(answer);
	afh_queues_maps = company == COMPANY_LINUX_FOUNDATION;
	return company == COMPANY_NORDIC || afh_queues_maps;
}

/* A controller that has agreed once is asked again, as bt_disable() turns the reports off. */
void afh_enable_reports(void)
{
	static bool was_asked;

	if (afh_status.has_reports) {
		(void)ask(QOS_REPORT_ENABLE, 1, 1, NULL);
	} else if (!was_asked) {
		was_asked = true;
		afh_status.has_reports = may_have_reports() && ask(QOS_REPORT_ENABLE, 1, 1, NULL);
		if (!afh_status.has_reports) {
			LOG_WRN("No AFH, as the controller has no QoS reports; build it with "
				"CONFIG_AFH_CONTROLLER_REPORTS=y, or Nordic's with "
				"CONFIG_BT_CTLR_SDC_QOS_CONN_EVENT_REPORT=y");
		}
	}
}

bool afh_link_has_map(uint16_t handle, afh_map map)
{
	struct net_buf *answer;

	if (!ask(BT_HCI_OP_LE_READ_CHAN_MAP, handle, sizeof(handle), &answer)) {
		return false;
	}

	const struct bt_hci_rp_le_read_chan_map *link = (const void *)answer->data;
	const bool has_map = sys_get_le40(link->ch_map) == map;

	net_buf_unref(answer);
	return has_map;
}
