#include "titles.h"

#include "text/numbers.h"
#include "text/unicode.h"

#define PEOPLE                                                                                     \
    "user,person,student,pupil,member,employee,patient,customer,client,subject,participant,"       \
    "respondent,applicant,passenger"
#define NUMBERED_THINGS                                                                            \
    PEOPLE ",emp,cust,staff,account,application,case,encounter,invoice,node,order,record,roll,"    \
           "row,serial,ticket,badge,household,s,sl,sr,seq,matrikel,personal,kunden"
#define ID_WORDS                                                                                   \
    "id,ids,uid,uuid,guid,pid,identifier,ssn,mrn,idno,idnum,idnr,idx,sid,eid,hhid,seqn,upn"
#define NUMBER_WORDS "id,number,no,nr,nbr,num,nummer,code,key,ref"
#define ORDINALS "first,second,third,fourth,fifth,best,other,one,two,three,four,five,st,nd,rd,th"

enum { LONGEST_TITLE = 80 }; /* anything longer says nothing of its column */

span bare_title(span title) {
    const int is_marked = title.size > 1 && title.at[0] == '#';
    return is_marked ? trimmed((span){title.at + 1, title.size - 1}) : title;
}

int find_column(const span *titles, int width, span wanted) {
    for (int c = 0; titles && c < width; c++)
        if (span_equal(titles[c], wanted)) return c;
    for (int c = 0; titles && c < width; c++)
        if (equal_folded(bare_title(titles[c]), wanted)) return c;
    const int64_t number = plain_integer(trimmed(wanted));
    return number >= 1 && number <= width ? (int)number - 1 : -1;
}

const char *list_of_titles(const span *titles, int width) {
    enum { SHOWN = 40 };
    buffer list = {0};
    for (int c = 0; c < width && c < SHOWN; c++) put_format(&list, " %s", quoted(titles[c]));
    put(&list, width > SHOWN ? " ..." : "");
    return list.bytes;
}

int require_column(const span *titles, int width, span wanted, const char *option_name,
                   place where) {
    const int column = find_column(titles, width, wanted);
    if (column < 0 && !titles)
        fail_at(where, "%s %s: there is no header, so give a number from 1 to %d", option_name,
                quoted(wanted), width);
    if (column < 0)
        fail_at(where, "%s %s: there is no such column among%s", option_name, quoted(wanted),
                list_of_titles(titles, width));
    for (int c = column + 1; titles && c < width; c++)
        if (span_equal(titles[c], titles[column]) && equal_folded(titles[c], wanted))
            fail_at(where, "%s %s: columns %d and %d both have that name; give the number",
                    option_name, quoted(wanted), column + 1, c + 1);
    return column;
}

const char *column_name(const span *titles, int column) {
    buffer name = {0};
    put_format(&name, "column %d", column + 1);
    if (titles && titles[column].size > 0) put_format(&name, " %s", quoted(titles[column]));
    return name.bytes;
}

int is_listed(int column, const int *columns, int count) {
    for (int i = 0; i < count; i++)
        if (columns[i] == column) return 1;
    return 0;
}

static int is_capital(char c) { return c >= 'A' && c <= 'Z'; }
static int is_small(char c) { return (c >= 'a' && c <= 'z') || (c & 0x80); }

/* Takes the next run of letters, as "student", "ID" and "Number" off studentIDNumber. */
static int next_title_word(span *rest, span *word) {
    const char *at = rest->at, *const end = at + rest->size;
    if (rest->size > LONGEST_TITLE) return 0;
    while (at < end && !is_capital(*at) && !is_small(*at)) at++;
    const char *const start = at;
    while (at < end && is_capital(*at)) at++;
    if (at - start > 1 && at < end && is_small(*at) && (*at != 's' || at + 1 < end))
        at--;
    else
        while (at < end && is_small(*at)) at++;
    *word = span_between(start, at);
    *rest = span_between(at, end);
    return word->size > 0;
}

static int has_word(span title, const char *list) {
    for (span word; next_title_word(&title, &word);)
        if (is_among(word, list)) return 1;
    return 0;
}

/* As in userid or CASENO. */
static int is_fused_id(span word) {
    for (size_t cut = 3; cut + 2 <= word.size; cut++)
        if (is_among((span){word.at + cut, word.size - cut}, NUMBER_WORDS) &&
            is_among((span){word.at, cut}, NUMBERED_THINGS))
            return 1;
    return 0;
}

int names_an_id(span title) {
    const int ends_in_hash = title.size > 0 && title.at[title.size - 1] == '#';
    span last = span_of(""), before = last;
    for (span word; next_title_word(&title, &word); last = word) {
        if (last.size == 0 && is_among(word, ID_WORDS)) return 1;
        before = last;
    }
    return is_among(last, ID_WORDS) || is_fused_id(last) ||
           (ends_in_hash && is_among(last, NUMBERED_THINGS)) ||
           (is_among(last, NUMBER_WORDS) && is_among(before, NUMBERED_THINGS));
}

int names_a_person(span title) { return is_among(bare_title(title), PEOPLE ",name,username"); }

int names_a_node(span title) {
    return is_among(bare_title(title), "id,node,nodes,node_id,nodeid,node id,vertex");
}

int names_an_index(span title) {
    return span_starts(title, "Unnamed: 0") || is_among(title, ",index,#,level_0,...1,rownames");
}

int may_name_ids(span title) {
    return names_an_id(title) || names_a_person(title) || names_a_node(title) ||
           (title.size > 0 && names_an_index(title)) || is_among(title, "key,row,no,no.,number");
}

int names_a_value(span title) {
    return is_among(bare_title(title),
                    "group,groups,gender,sex,race,ethnicity,color,colour,class,category,region,"
                    "country,age,type,attribute,target,label,labels,cluster,community,partition,"
                    "value");
}

int names_a_time(span title) {
    static const char *const parts[] = {"time", "date", "year", "epoch", "created"};
    buffer folded = {0};
    int found = is_among(title, "t,ts,day,month,when");
    put_folded(&folded, title);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        found |= span_find(buffer_span(&folded), span_of(parts[i])) != NULL;
    release(folded.bytes);
    return found;
}

int names_a_distance(span title) {
    return has_word(title, "distance,distances,dist,dissimilarity,km,miles,metres,meters");
}

int names_a_weight(span title) { return is_among(title, "weight,weights,edge_weight"); }

int may_name_weights(span title) {
    return names_a_weight(title) || names_a_distance(title) ||
           is_among(title, "w,wt,value,strength,count,similarity,affinity,frequency");
}

/* Passes over what only counts: ordinals, and a letter after the first word. */
static int next_stem_word(span *rest, span *word, int is_first) {
    while (next_title_word(rest, word))
        if ((is_first || word->size > 1) && !is_among(*word, ORDINALS)) return 1;
    return 0;
}

int are_of_a_series(span a, span b) {
    if (a.size > LONGEST_TITLE || b.size > LONGEST_TITLE) return 0;
    const int both_count = has_word(a, ORDINALS) && has_word(b, ORDINALS);
    for (int words = 0;; words++) {
        span in_a, in_b;
        const int more = next_stem_word(&a, &in_a, words == 0);
        if (more != next_stem_word(&b, &in_b, words == 0)) return 0;
        if (!more) return words > 0 || both_count;
        if (!equal_folded(in_a, in_b)) return 0;
    }
}
