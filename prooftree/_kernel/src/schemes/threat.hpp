// A pattern whose entries lie in given rows of one column, and a set of them that can be searched.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <compare>
#include <cstdint>
#include <utility>
#include <vector>

#include "work.hpp"

namespace prooftree::schemes {

constexpr int kMostRows = 15;
constexpr int kLongestThreat = 15;

// Makes rows into fewer: how many of the old ones each new one is made of, from the bottom.
using Widths = std::vector<int>;

// A threat as one of the compiler's vectors: its size, and then its entries. A comparison gives
// all ones in each byte where it holds.
using Bytes = std::uint8_t __attribute__((vector_size(kLongestThreat + 1)));
static_assert(std::endian::native == std::endian::little);

// From left to right, each entry is 16 times its row plus its rank among the entries of that row.
struct Threat {
    std::uint8_t size = 0;
    std::array<std::uint8_t, kLongestThreat> entries{};

    static std::uint8_t entry(int row, int rank) { return std::uint8_t(16 * row + rank); }
    int row(int position) const { return entries[position] / 16; }
    int rank(int position) const { return entries[position] % 16; }
    void push(int row, int rank) { entries[size++] = entry(row, rank); }

    Bytes bytes() const { return std::bit_cast<Bytes>(*this); }

    int count(int in_row) const {
        const auto [first, second] = halves(from(entry(in_row, 0)) & within(in_row) & 1);
        return std::popcount(first) + std::popcount(second);
    }

    // Bit r is set if an entry lies in row r.
    unsigned rows() const {
        unsigned mask = 0;
        for (int i = 0; i < size; ++i) mask |= 1u << row(i);
        return mask;
    }

    Threat with(int position, int new_row, int new_rank) const {
        const std::uint8_t added = entry(new_row, new_rank), at = std::uint8_t(1 + position);
        const Bytes raised = bytes() + (from(added) & within(new_row) & 1) + Bytes{1};
        const Bytes later = std::bit_cast<Bytes>(std::bit_cast<unsigned __int128>(raised) << 8);
        return std::bit_cast<Threat>(kPlaces < at   ? raised
                                     : kPlaces > at ? later
                                                    : Bytes{} + added);
    }

    Threat merged(const Widths& widths) const {
        std::array<int, kMostRows + 1> counts{}, start{};
        for (int i = 0; i < size; ++i) ++counts[row(i)];
        for (int new_row = 0, old = 0; new_row < int(widths.size()); ++new_row)
            for (int k = 0, next = entry(new_row, 0); k < widths[new_row]; ++k, ++old)
                start[old] = std::exchange(next, next + counts[old]);
        Threat result = *this;
        for (int i = 0; i < size; ++i) result.entries[i] = std::uint8_t(start[row(i)] + rank(i));
        return result;
    }

    // With one row cut in two, and `below` of its entries under the cut.
    Threat cut(int at_row, int below) const {
        const Bytes rise = 16 - (within(at_row) & std::uint8_t(below));
        return std::bit_cast<Threat>(bytes() + (from(entry(at_row, below)) & rise));
    }

    // Without a row that holds none of its entries.
    Threat closed_up(int empty_row) const {
        return std::bit_cast<Threat>(bytes() - (from(entry(empty_row, 0)) & 16));
    }

    // Whether `holds` is true of everything that merges to this.
    template <class Test>
    bool every_source(const Widths& widths, const Test& holds) const {
        return every_cut(widths, int(widths.size()), 1, holds);
    }

    // By size, and then by the entries from the left.
    friend auto operator<=>(const Threat& a, const Threat& b) { return a.words() <=> b.words(); }
    friend bool operator==(const Threat& a, const Threat& b) { return a.words() == b.words(); }

  private:
    static constexpr Bytes kPlaces{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

    // The entries that are at least this one.
    Bytes from(std::uint8_t least) const {
        return Bytes((bytes() >= least) & (kPlaces - 1 < size));
    }
    Bytes within(int in_row) const { return Bytes(bytes() / 16 == std::uint8_t(in_row)); }

    static std::array<std::uint64_t, 2> halves(Bytes all) {
        return std::bit_cast<std::array<std::uint64_t, 2>>(all);
    }

    std::pair<std::uint64_t, std::uint64_t> words() const {
        const auto [first, second] = halves(bytes());
        return {__builtin_bswap64(first), __builtin_bswap64(second)};
    }

    // The rows above `at_row` have been cut, and that one is still to be cut into `parts`.
    template <class Test>
    bool every_cut(const Widths& widths, int at_row, int parts, const Test& holds) const {
        while (parts == 1 && at_row > 0) parts = widths[--at_row];
        if (parts == 1) return holds(*this);
        for (int below = count(at_row); below >= 0; --below)
            if (!cut(at_row, below).every_cut(widths, at_row, parts - 1, holds)) return false;
        return true;
    }
};

// A trie. A path spells a threat from the left, by where each entry falls among the rows and the
// entries before it.
class ThreatSet {
  public:
    explicit ThreatSet(std::size_t expected) {
        nodes_.reserve(1 + 2 * expected);
        nodes_.emplace_back();
    }

    void add(const Threat& threat) { mark(threat, true); }
    void remove(const Threat& threat) { mark(threat, false); }

    bool occurs_in(const Threat& text) const {
        Work::spend(1 + text.size / 3);
        return nodes_[0].is_threat || occurs_after(text, 0, nodes_[0], Slots(text));
    }

  private:
    struct Node {
        std::array<std::uint32_t, kMostRows + kLongestThreat + 1> next{};
        bool is_threat = false;
        // No threat ends fewer entries below this node.
        std::uint8_t fewest = kLongestThreat + 1;
    };

    // For each entry of a text, its row plus the number of chosen entries below it.
    class Slots {
      public:
        explicit Slots(const Threat& text) : slots_(text.bytes() / 16) {}

        int operator[](int position) const { return slots_[1 + position]; }

        Slots choosing(const Threat& text, int position) const {
            Slots result = *this;
            result.slots_ += Bytes(text.bytes() > text.entries[position]) & 1;
            return result;
        }

      private:
        Bytes slots_;  // The first stands beside the threat's size, and means nothing.
    };

    void mark(const Threat& threat, bool is_threat) {
        std::uint32_t node = 0;
        Slots slots(threat);
        for (int i = 0; i < threat.size; slots = slots.choosing(threat, i++)) {
            nodes_[node].fewest = std::min<int>(nodes_[node].fewest, threat.size - i);
            if (!nodes_[node].next[slots[i]]) {
                nodes_[node].next[slots[i]] = std::uint32_t(nodes_.size());
                nodes_.emplace_back();
            }
            node = nodes_[node].next[slots[i]];
        }
        nodes_[node].is_threat = is_threat;
        Work::spend();
    }

    bool occurs_after(const Threat& text, int start, const Node& node, Slots slots) const {
        for (int i = start; i + node.fewest <= text.size; ++i)
            if (const std::uint32_t number = node.next[slots[i]]) {
                const Node& next = nodes_[number];
                if (next.is_threat || occurs_after(text, i + 1, next, slots.choosing(text, i)))
                    return true;
            }
        return false;
    }

    std::vector<Node> nodes_;
};

}  // namespace prooftree::schemes
