// Answers which patterns occur in the members of a column. When in doubt, it says that one may.
#pragma once

#include <numeric>

#include "scheme.hpp"

namespace prooftree::schemes {

class Members {
  public:
    explicit Members(const Column& column)
        : threats(column.threats.size()),
          rows_(column.rows),
          order_(column.rows.size()),
          next_(column.next()) {
        for (const Threat& threat : column.threats) threats.add(threat);
        std::iota(order_.begin(), order_.end(), 0);
    }

    bool may_contain(const Threat& pattern) {
        if (!next_) return may_extend(pattern, 0);
        if (pattern.size == kLongestThreat) return true;
        if (threats.occurs_in(pattern)) return false;
        if (pattern.size && next_ >> pattern.row(0) & 1 && may_extend(pattern, 1)) return true;
        for (int row = 0; next_ >> row; ++row)
            for (int rank = pattern.count(row); next_ >> row & 1 && rank >= 0; --rank)
                if (may_extend(pattern.with(0, row, rank), 1)) return true;
        return false;
    }

    // Bit r is set if no member begins in row r.
    unsigned blocked_rows() {
        unsigned mask = 0;
        for (int row = 0; row < int(rows_.size()); ++row)
            if ((next_ && !(next_ >> row & 1)) || !may_extend(Threat().with(0, row, 0), 1))
                mask |= 1u << row;
        return mask;
    }

    ThreatSet threats;

  private:
    static constexpr int kMostTries = 3000;

    bool may_extend(const Threat& pattern, int fixed) {
        for (int i = 0; i < pattern.size; ++i) {
            const Row& row = rows_[pattern.row(i)];
            if (row.is_exact && pattern.rank(i) >= row.least) return false;
        }
        tries_ = 0;
        return !threats.occurs_in(pattern) && fills(pattern, fixed);
    }

    // Adds points after the first `fixed`, until every row has its least number.
    bool fills(const Threat& pattern, int fixed) {
        const auto wanting = std::ranges::find_if(
            order_, [&](int row) { return pattern.count(row) < rows_[row].least; });
        if (wanting == order_.end() || pattern.size == kLongestThreat) return true;
        const int row = *wanting;
        bool has_room = false;
        for (int rank = pattern.count(row); rank >= 0; --rank)
            for (int position = pattern.size; position >= fixed; --position) {
                const Threat longer = pattern.with(position, row, rank);
                if (++tries_ > kMostTries) return true;
                if (threats.occurs_in(longer)) continue;
                if (fills(longer, fixed)) return true;
                has_room = true;
            }
        // A row that had no room is likely to have none next time, so it is tried first.
        if (!has_room) std::rotate(order_.begin(), wanting, wanting + 1);
        return false;
    }

    std::vector<Row> rows_;
    std::vector<int> order_;
    unsigned next_;
    int tries_ = 0;
};

}  // namespace prooftree::schemes
