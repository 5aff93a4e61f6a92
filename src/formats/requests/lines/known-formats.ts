import type { Source } from '../vendors.js';

/** A source whose lines have a fixed layout. */
export interface KnownFormat extends Source {
  /** In nginx's notation, each up to the last field that is used or that tells it from others. */
  readonly formats: readonly string[];
}

const ENVOY_START = '[$start_time] "$request" $status $response_flags';
const ENVOY_END =
  '$bytes_received $bytes_sent $request_time_ms $service_time "$client" "$http_user_agent" ' +
  '"$request_id" "$authority"';
const BALANCER =
  '$time_iso8601 $balancer $client $target $receiving $waiting $sending $status $target_code ' +
  '$bytes_received $bytes_sent "$request"';
const PROXY_MANAGER =
  '$status - $request_method $scheme $host "$request_uri" [Client $remote_addr] ' +
  '[Length $body_bytes_sent]';
const BUNNY =
  '$cache_status|$status|$time_ms|$bytes_sent|$pull_zone|$remote_addr|$http_referer|$url|$pop|';
const KEYCDN =
  '$msec|$pop|$remote_addr|$status|$bytes_sent|$user|$zone|$host|$cache_status|"$request"|';
const CLOUDFRONT = (
  '$time_to_first_byte $status $sc_bytes $cs_method $scheme $cs_host $url $cs_bytes $pop ' +
  '$request_id $x_host_header $time_taken_s $protocol $ip_version $agent $referer $cookie $query ' +
  '$cache_status $forwarded $tls $cipher $result $fle_fields $fle_state $type $content_len ' +
  '$range_start $range_end'
).replaceAll(' ', '\t');
const PHASES = { responseTime: 'receiving+waiting+sending:s' };

export const KNOWN_FORMATS: readonly KnownFormat[] = [
  {
    vendor: 'Amazon S3',
    timeIs: 'start',
    formats: [
      '$owner $bucket [$time_local] $remote_addr $requester $request_id $s3_operation $s3_key ' +
        '"$request" $status $error $body_bytes_sent $object_size $request_time_ms ',
    ],
  },
  { vendor: 'AWS ALB', timeIs: 'end', formats: [`$scheme ${BALANCER}`], columns: PHASES },
  { vendor: 'AWS ELB', timeIs: 'start', formats: [BALANCER], columns: PHASES },
  {
    vendor: 'CloudFront real-time',
    timeIs: 'end',
    formats: [`$msec\t$client\t${CLOUDFRONT}`, `$msec\t$client\t$server_ip\t${CLOUDFRONT}`],
  },
  { vendor: 'Envoy', timeIs: 'start', formats: [`${ENVOY_START} ${ENVOY_END}`] },
  {
    vendor: 'Istio',
    timeIs: 'start',
    formats: ['$details $termination "$failure"', '"$mixer" "$failure"', '"$failure"'].map(
      (added) => `${ENVOY_START} ${added} ${ENVOY_END}`,
    ),
  },
  {
    vendor: 'HAProxy',
    timeIs: 'start',
    formats: [
      '$client [$time_local] $frontend $backend $tr/$tw/$tc/$ts_wait/$request_time_ms $status ' +
        '$bytes_sent $captures"$request"',
    ],
  },
  {
    vendor: 'Bunny',
    timeIs: 'end',
    formats: [`${BUNNY}$agent|$request_id|$country|$body_bytes_sent|$http_range|`, BUNNY],
  },
  {
    vendor: 'KeyCDN',
    timeIs: 'end',
    formats: [
      `${KEYCDN}[$date_text]|"$referer"|"$agent"|$scheme|$tls|$country|$region|"$org"|$http_range`,
      KEYCDN,
    ],
  },
  {
    vendor: 'Nginx Proxy Manager',
    server: 'nginx',
    timeIs: 'end',
    formats: [
      `[$time_local] $upstream_cache_status $upstream_status ${PROXY_MANAGER}`,
      `[$time_local] ${PROXY_MANAGER}`,
    ],
  },
];
