// Sifts the elements of elements.h with an emitted group, and prints ATLAS programs or words. It
// runs on the host as C or C++, and on a Cortex-M with no C library, where it prints by
// semihosting.

#define GROUPSIFT_DECLARATIONS
#include "group.c"

#ifdef __thumb__
static void ask_debugger(uintptr_t operation, uintptr_t argument) {
    register uintptr_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void put(const char *text) {
    ask_debugger(4, (uintptr_t)text);
}

int main(void);

void reset(void) {
    ask_debugger(0x18, main() == 0 ? 0x20026 : 0x20023);
}
#else
#include <stdio.h>

static void put(const char *text) {
    fputs(text, stdout);
}
#endif

static const group_element ELEMENTS[] = {
#include "elements.h"
};

static void put_number(unsigned number) {
    char digits[8];
    char *start = digits + 7;
    *start = 0;
    do {
        *--start = (char)('0' + number % 10);
    } while (number /= 10);
    *--start = ' ';
    put(start);
}

#ifdef GROUP_LONGEST
typedef groupsift_word answer;
#define ASK(element, seed, workspace, word) group_word(element, workspace, word)

static void put_answer(const answer *word) {
    for (size_t i = 0; i < word->length; i++) {
        const groupsift_move *move = &word->moves[i];
        put("(");
        put(group_names[move->generator]);
        put("^");
        put_number((unsigned)(move->exponent < 0 ? -move->exponent : move->exponent));
        put(move->exponent < 0 ? ")^-1 " : ") ");
    }
    put(group_names[0]);
    put("^0\n");
}
#else
typedef groupsift_program answer;
#define ASK group_sift

// The ATLAS numbers values from 1.
static void put_answer(const answer *program) {
    put("inp");
    put_number(GROUP_GENERATORS);
    for (unsigned i = 0; i < program->length; i++) {
        const groupsift_line *line = &program->lines[i];
        put(line->y == UINT16_MAX ? "\niv" : "\nmu");
        put_number(line->x + 1u);
        if (line->y != UINT16_MAX) {
            put_number(line->y + 1u);
        }
        put_number(GROUP_GENERATORS + i + 1);
    }
    put("\noup 1");
    put_number(program->output + 1u);
    put("\n");
}
#endif

int main(void) {
    uint64_t workspace[GROUP_WORKSPACE_WORDS];
    for (unsigned i = 0; i < sizeof ELEMENTS / sizeof *ELEMENTS; i++) {
        answer found;
        groupsift_outcome outcome = ASK(ELEMENTS[i], i, workspace, &found);
        if (outcome == GROUPSIFT_MEMBER) {
            put_answer(&found);
        } else {
            put("# outcome");
            put_number((unsigned)outcome);
            put("\n");
        }
    }
    return 0;
}
