#include "cases.hpp"

namespace prooftree::schemes {

void minimise(Column& column) {
    std::ranges::sort(column.threats);
    ThreatSet kept(column.threats.size());
    std::erase_if(column.threats, [&](const Threat& threat) {
        if (kept.occurs_in(threat)) return true;
        kept.add(threat);
        return false;
    });
}

std::optional<Column> after_reading(const Column& column, int row, bool below, bool above) {
    const Row read = column.rows[row];
    const int parts = below + above;
    if (parts == 0 ? read.least > 1 : read.is_exact && read.least <= parts) return std::nullopt;
    const Row part =
        parts == 1 ? Row{std::uint8_t(std::max(1, read.least - 1)), read.is_exact} : Row{};
    Column rest{column.rows, {}};
    for (Row& each : rest.rows) each.is_next = false;
    rest.rows.insert(rest.rows.erase(rest.rows.begin() + row), parts, part);
    // Takes a threat on the two rows below and above the point that was read.
    const auto add = [&](Threat threat) {
        if (threat.rows() & (unsigned(!below) << row | unsigned(!above) << (row + 1))) return;
        if (!above) threat = threat.closed_up(row + 1);
        rest.threats.push_back(below ? threat : threat.closed_up(row));
    };
    for (const Threat& threat : column.threats) {
        for (int under = threat.count(row); under >= 0; --under) add(threat.cut(row, under));
        if (threat.size == 0 || threat.row(0) != row) continue;
        Threat end;
        for (int i = 1; i < threat.size; ++i)
            end.push(threat.row(i),
                     threat.rank(i) - (threat.row(i) == row && threat.rank(i) > threat.rank(0)));
        add(end.cut(row, threat.rank(0)));
    }
    minimise(rest);
    return rest;
}

Column beginning_frozen(Column column) {
    const bool is_free = !column.next();
    for (Row& row : column.rows) row.is_next = row.is_frozen && (is_free || row.is_next);
    return column;
}

Column sized(Column column, int row, int label) {
    if (label == kExactly)
        column.rows[row].is_exact = true;
    else
        ++column.rows[row].least;
    return column;
}

Column resumed(const Column& caller, const Column& head, const Widths& widths, const Column& stop) {
    Column column;
    Widths spread;
    std::array<int, kMostRows + 1> place{};
    unsigned tail = 0;
    int in_head = 0, in_caller = 0;
    for (const Row& row : stop.rows) {
        if (!row.is_frozen) {
            spread.push_back(1);
            column.rows.push_back(row);
            continue;
        }
        // The frozen rows of the stop are those of the head, in order.
        while (!head.rows[in_head].is_frozen) in_caller += widths[in_head++];
        spread.push_back(widths[in_head++]);
        for (int k = 0; k < spread.back(); ++k, ++in_caller) {
            place[in_caller] = column.height();
            tail |= 1u << in_caller;
            column.rows.emplace_back(caller.rows[in_caller]).is_next = row.is_next;
        }
    }
    for (const Threat& threat : stop.threats)
        threat.every_source(spread, [&](const Threat& source) {
            column.threats.push_back(source);
            return true;
        });
    for (const Threat& threat : caller.threats) {
        if (threat.rows() & ~tail) continue;
        Threat& moved = column.threats.emplace_back();
        for (int i = 0; i < threat.size; ++i) moved.push(place[threat.row(i)], threat.rank(i));
    }
    minimise(column);
    return column;
}

}  // namespace prooftree::schemes
