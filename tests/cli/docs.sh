# These tests run the commands that the docs show, and follow the docs' links.

pages() { printf '%s\n' "$ROOT"/{README,CONTRIBUTING}.md "$ROOT"/docs/*.md; }

# Runs the "$ " lines of a page in one shell. Each must print the lines below it, where "..." is any number of lines.
follow_guide() {
    ln -s "$(dirname "$(command -v panelcheck)")" build
    ln -s "$ROOT/captures" captures
    ln -s "$ROOT/corpus" corpus
    perl -0777 -ne 'for (/^```\n(\$ .*?)^```/gms) { s/\\\n//g; print "echo \"= COMMAND\"; $_ 2>&1\n" for /^\$ (.*)/gm }' "$ROOT/docs/$1" >guide.sh
    bash guide.sh >printed || true
    perl -0777 -e '
        open my $page, "<", shift; open my $printed, "<", "printed";
        my $shown = join "", <$page> =~ /^```\n(\$ .*?)^```/gms;
        $shown =~ s/\\\n//g;
        my (undef, @wanted) = split /^\$ .*\n/m, $shown, -1;
        my (undef, @got) = split /^= COMMAND\n/m, <$printed>, -1;
        @wanted > 3 && @wanted == @got or die "the commands were not all run\n";
        for my $i (0 .. $#wanted) {
            s/\d+\.\d+ s/TIME/g for $wanted[$i], $got[$i];
            my $pattern = join "", map { $_ eq "...\n" ? "(?:.*\n)*" : quotemeta } split /^/, $wanted[$i];
            $got[$i] =~ /\A$pattern\z/ && $got[$i] !~ /^panelcheck: .*(unknown|cannot)/m or die "wanted:\n$wanted[$i]got:\n$got[$i]";
        }' "$ROOT/docs/$1"
}

test_the_guide_for_a_panel() { follow_guide guide-panel.md; }
test_the_guide_for_a_port() { follow_guide guide-port.md; }
test_the_guide_for_a_host() { follow_guide guide-host.md; }
test_the_guide_for_probing() { follow_guide guide-probe.md; }

make_the_files_that_the_pages_name() {
    local name
    cp -r "$ROOT/corpus/unicview/project" DWIN_SET
    cp -r "$ROOT/corpus/unicview-modbus-master/project" my-project
    cp -r "$ROOT/corpus/mise/project" pictures
    cp "$ROOT/captures/samples/unicview-emulated.pcap" field.pcap
    for name in my-host-test my-firmware my-host my-slave my-test.sh; do ln -s "$(type -P true)" $name; done
    for name in taps.txt boot.txt; do echo quit >$name; done
    for name in panel.ini my-panel.ini old-firmware.ini; do cp "$ROOT/corpus/unicview/profiles/dgus2.ini" $name; done
    printf '%s\n' 'protocol unicview' 'case mine' silence >my.vec
    for name in before after rev-a rev-b; do panelcheck run my.vec --json $name.json >out; done
    : >known.txt
}

# Every port, bus and address becomes a path that does not exist, so no real device is opened. A command
# that is understood may then exit with 3, but never with 2.
# shellcheck disable=SC2016 # The backquotes mark blocks of code.
test_every_other_command_is_understood() {
    local command status count=0
    make_the_files_that_the_pages_name
    while read -r command; do
        status=0
        PANELCHECK_CONTROL='' timeout 3 bash -c "exec $command" </dev/null >out 2>err || status=$?
        [[ $status == [013] || $status == 124 ]] || fail "exit $status: $command"
        count=$((count + 1))
    done < <(pages | xargs sed -n '/^```/,/^```/p' | sed -nE 's#^ *(- (run: )?)?panelcheck/scripts/run #panelcheck run #; /^panelcheck [a-z]+ /p' |
        grep -v '^panelcheck control ' |
        sed -E 's/ +(#.*|&)$//; s#/dev/[A-Za-z0-9-]+#./absent#g; s#--target (T|tcp:[^ ]+|exec:[^ ]+|'"'exec:[^']+'"')#--target ./absent#g
            s/ --(view|control (fd|gdb:[^ ]+)|framebuffer [^ ]+)//g; s/ \\$//')
    ((count > 40))
}

test_every_link_leads_somewhere() {
    # shellcheck disable=SC2016 # It is Perl.
    pages | xargs perl -0777 -MFile::Basename -ne '
        my $page = $ARGV;
        s/^```.*?^```//gms;
        for my $link (/\]\(([^)]+)\)/g) {
            my ($path, $anchor) = split /#/, $link;
            $path = $path eq "" ? $page : dirname($page) . "/$path";
            -e $path or die "$page: $link\n";
            next unless $anchor;
            open my $file, "<", $path;
            grep { $anchor eq lc($_) =~ s/[^a-z0-9 _-]//gr =~ tr/ /-/r } <$file> =~ /^#+ (.*)/gm or die "$page: $link\n";
        }'
}

test_the_readme_counts_the_cases() {
    local protocol
    for protocol in $(panelcheck list | cut -f 1); do
        shows "$ROOT/README.md" "| \`$protocol\` | $(panelcheck list -p "$protocol" cases | wc -l) |"
    done
}
