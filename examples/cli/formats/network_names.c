/* The ways in which a network names its nodes, and how they meet the ids of GROUPS. */
#include "network_parts.h"

#include "text/unicode.h"

static span key_of(const network *net, int32_t node) {
    return names_get(&net->keys, net->nodes[node].key);
}

/* Its own value, or else its key. */
static span value_or_key(const network *net, int32_t node, int32_t field, int32_t *count) {
    for (size_t v = net->nodes[node].last_value; v > 0; v = net->values[v - 1].earlier) {
        const span text = value_text(net, &net->values[v - 1]);
        if (net->values[v - 1].field != field || trimmed(text).size == 0) continue;
        ++*count;
        return text;
    }
    return key_of(net, node);
}

static int32_t find_attribute(const network *net, const char *title) {
    for (int32_t field = 0; field < net->titles.count; field++)
        if (equal_folded(names_get(&net->titles, field), span_of(title))) return field;
    return NOT_FOUND;
}

/* An attribute can name the nodes if most of them have it. */
static void add_naming(network *net, const char *title, int32_t field) {
    naming *n = &net->namings[net->naming_count];
    int32_t count = 0;
    *n = (naming){title, field, {0}, NEW(int32_t, net->count)};
    for (int32_t node = 0; node < net->count; node++)
        n->of_node[node] = names_add(&n->all, value_or_key(net, node, field, &count));
    const int is_kept = field == NOT_FOUND || 2 * (int64_t)count > net->count;
    if (!is_kept || n->all.count == net->count) {
        release(n->of_node);
        n->of_node = NULL;
    }
    if (!is_kept) names_free(&n->all);
    net->naming_count += is_kept;
}

static void add_titled_naming(network *net, const char *title) {
    const int32_t field = find_attribute(net, title);
    for (int i = 0; i < net->naming_count; i++)
        if (net->namings[i].field == field) return;
    if (field != NOT_FOUND) add_naming(net, names_get(&net->titles, field).at, field);
}

/* igraph and yEd make up the keys n0, n1 and so on. */
static int has_made_up_keys(const network *net) {
    for (int32_t node = 0; node < net->count; node++) {
        const span key = key_of(net, node);
        if (key.at[0] != 'n' || plain_integer((span){key.at + 1, key.size - 1}) != node) return 0;
    }
    return 1;
}

static void add_positions(network *net) {
    naming *n = &net->namings[net->naming_count++];
    buffer digits = {0};
    *n = (naming){.field = NOT_FOUND};
    for (int32_t node = 0; node < net->count; node++, digits.size = 0) {
        put_count(&digits, (uint64_t)node);
        (void)names_add(&n->all, buffer_span(&digits));
    }
    release(digits.bytes);
}

/* The keys of GML and Pajek are mere numbers, so NetworkX's label or igraph's name comes first. */
void find_namings(network *net) {
    const int is_made_up = has_made_up_keys(net);
    const int keys_come_first = net->format != GML && net->format != PAJEK && !is_made_up;
    if (keys_come_first) add_naming(net, "id", NOT_FOUND);
    add_titled_naming(net, is_made_up ? "name" : "label");
    add_titled_naming(net, is_made_up ? "label" : "name");
    if (!keys_come_first) add_naming(net, "id", NOT_FOUND);
    if (net->settings && net->settings->groups && net->settings->id_column)
        add_titled_naming(net, net->settings->id_column);
    if (is_made_up) add_positions(net);
}

static span name_of(const naming *n, int32_t node) {
    return names_get(&n->all, n->of_node ? n->of_node[node] : node);
}

span network_witness(network *net) {
    for (int i = 0; i < net->naming_count; i++)
        put_span(&net->witness, buffer_span(&net->namings[i].all.text));
    return buffer_span(&net->witness);
}

/* The one that names most of the people, and of two such the first without repeats. */
static const naming *best_naming(const network *net, const finder *people, int32_t *most) {
    const naming *best = NULL;
    for (const naming *n = net->namings; n < net->namings + net->naming_count; n++) {
        int32_t count = 0;
        for (int32_t i = 0; i < n->all.count; i++)
            count += find_node(people, names_get(&n->all, i)) != NOT_FOUND;
        if (best && count < *most + (!best->of_node || n->of_node)) continue;
        best = n;
        *most = count;
    }
    return best;
}

/* The first that counts the nodes from 0 or 1, in any order. */
static const naming *counting_naming(const network *net, int *first) {
    for (const naming *n = net->namings; n < net->namings + net->naming_count; n++) {
        const int64_t least = n->of_node ? -1 : first_of_consecutive(&n->all);
        if (least != 0 && least != 1) continue;
        *first = (int)least;
        return n;
    }
    return NULL;
}

/* As with METIS, the graph's numbers stand for the ids of GROUPS, or for its rows. */
static void match_by_number(const network *net, const naming *numbers, int first, finder *people,
                            int32_t *matched) {
    const place file = whole_file(net->file);
    finder_number(people, first, net->count, file);
    if (!numbers && people->people->ids_are_row_numbers)
        note(file, "its nodes are taken to come in the order of %s", people->people->file_name);
    for (int32_t node = 0; node < net->count; node++) {
        const int64_t number = numbers ? plain_integer(name_of(numbers, node)) : first + node;
        matched[node] =
            require_numbered_node(people, number, network_place(net, net->nodes[node].line));
    }
}

static void match_by_name(const network *net, const naming *n, finder *people, int32_t *matched) {
    const int32_t count = people->people->ids.count;
    char *taken = NEW(char, count);
    for (int32_t node = 0; node < net->count; node++) {
        const place where = network_place(net, net->nodes[node].line);
        matched[node] = require_node(people, name_of(n, node), where);
        if (matched[node] != NOT_FOUND && matched[node] < count && taken[matched[node]]++)
            fail_at(
                where,
                "%s names an earlier node too; rename one, or list the nodes in %s by their ids",
                quoted(name_of(n, node)), people->people->file_name);
    }
    note(whole_file(net->file), "its nodes meet the ids of %s by their %s",
         people->people->file_name, n->title ? quoted(span_of(n->title)) : "position, from 0");
    release(taken);
}

/* Returns the person of each node, or NOT_FOUND, as the finder does before it has settled. */
static int32_t *match_nodes(const network *net, finder *people) {
    const int count_from = people->settings->count_from;
    int32_t *matched = NEW(int32_t, net->count), most = 0;
    int first = count_from == FROM_ONE;
    const naming *best = best_naming(net, people, &most);
    const int is_pajek_key = net->format == PAJEK && best->field == NOT_FOUND;
    if (count_from != AUTO || people->people->ids_are_row_numbers) {
        const naming *numbers = counting_naming(net, &first);
        match_by_number(net, numbers, first, people, matched);
    } else if (is_pajek_key) {
        match_by_number(net, best, 1, people, matched);
    } else {
        match_by_name(net, best, people, matched);
    }
    return matched;
}

static void match_edges(network *net, population *people) {
    finder nodes = finder_open(people, net->settings);
    int32_t *matched = match_nodes(net, &nodes);
    finder_settle(&nodes, matched, (size_t)net->count);
    for (int32_t node = 0; nodes.stated_count == 0 && node < net->count; node++)
        if (matched[node] != NOT_FOUND) set_graph_number(people, matched[node], node, net->count);
    rename_ends(&net->edges, matched, matched);
    finder_close(&nodes);
    release(matched);
}

/* Labels may name the nodes in any of these ways. */
static void hand_over_namings(network *net, population *people) {
    people->other_ids = NEW(names, net->naming_count);
    people->number_count = net->count;
    for (naming *n = net->namings; n < net->namings + net->naming_count; n++) {
        if (n->of_node) continue;
        people->other_ids[people->other_id_count++] = n->all;
        n->all = (names){0};
    }
}

edge_list network_edges(network *net, population *people, int from_own_sheet) {
    (from_own_sheet ? hand_over_namings : match_edges)(net, people);
    const edge_list edges = net->edges;
    net->edges = (edge_list){0};
    network_free(net);
    return edges;
}
